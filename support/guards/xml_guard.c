#include "support/guards/xml_guard.h"

#include "support/guards/process_lock.h"

/* Until libxml2 has started, even reading a thread's handlers is unsafe in two threads at once. */
struct xml_guard xml_guard_enter(xmlStructuredErrorFunc on_error, xmlGenericErrorFunc on_message,
                                 void *user) {
    process_lock(LOCK_XML);
    struct xml_guard host = {xmlStructuredError, xmlGenericError, xmlStructuredErrorContext,
                             xmlGenericErrorContext};
    xmlSetStructuredErrorFunc(user, on_error);
    xmlSetGenericErrorFunc(user, on_message);
    xmlInitParser();
    process_unlock(LOCK_XML);
    return host;
}

void xml_guard_leave(struct xml_guard guard) {
    xmlSetGenericErrorFunc(guard.message_user, guard.on_message);
    xmlSetStructuredErrorFunc(guard.error_user, guard.on_error);
}
