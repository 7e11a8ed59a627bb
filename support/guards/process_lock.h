/* Locks on the state that igraph, GSL and libxml2 keep for the whole process. A fork waits until
 * all are free, so that its child never inherits one that is held. */
#ifndef SUPPORT_GUARDS_PROCESS_LOCK_H
#define SUPPORT_GUARDS_PROCESS_LOCK_H

/* A thread that needs two takes them in this order. */
enum process_lock { LOCK_IGRAPH, LOCK_XML, LOCK_GSL, PROCESS_LOCK_COUNT };

void process_lock(enum process_lock which);
void process_unlock(enum process_lock which);

#endif
