/* GSL's error handler is global to the host program, and aborts by default. Every GSL call that can
 * raise an error, allocation included, belongs between these two, in the thread that makes it.
 * Guards nest. */
#ifndef SUPPORT_GUARDS_GSL_GUARD_H
#define SUPPORT_GUARDS_GSL_GUARD_H

/* Makes GSL's errors return codes in this thread. Those of other threads still reach the host. */
void gsl_guard_enter(void);

/* The last to leave gives the host its handler back. */
void gsl_guard_leave(void);

#endif
