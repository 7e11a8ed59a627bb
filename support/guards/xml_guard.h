/* libxml2 prints its errors unless the thread has handlers, and for some that is all it does. Every
 * libxml2 call belongs between xml_guard_enter and xml_guard_leave. */
#ifndef SUPPORT_GUARDS_XML_GUARD_H
#define SUPPORT_GUARDS_XML_GUARD_H

#include <libxml/parser.h>

/* The host program's handlers in this thread, while ours are installed. */
struct xml_guard {
    xmlStructuredErrorFunc on_error;
    xmlGenericErrorFunc on_message;
    void *error_user, *message_user;
};

/* Sets the handlers, and only then starts libxml2, which may itself report a lack of memory.
 * Without `on_error`, errors go to `on_message` as well. */
struct xml_guard xml_guard_enter(xmlStructuredErrorFunc on_error, xmlGenericErrorFunc on_message,
                                 void *user);
void xml_guard_leave(struct xml_guard guard);

#endif
