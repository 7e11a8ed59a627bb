/* libgomp ends the process when it cannot start a thread, so a parallel region asks here first. */
#ifndef SUPPORT_THREADS_H
#define SUPPORT_THREADS_H

/* `wanted`, the caller's thread included, or fewer under a limit on processes or memory. It takes
 * at most half of the threads that could start, which leaves room for their work. */
int affordable_threads(int wanted);

#endif
