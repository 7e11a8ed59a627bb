/* Python's stable interface, so that one wheel serves every version from 3.10 on. It has to come
 * before any system header. */
#ifndef PYTHON_NATIVE_INTERPRETER_H
#define PYTHON_NATIVE_INTERPRETER_H

#define Py_LIMITED_API 0x030A0000
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "buftail.h"

/* Python 3.12 defines these without a new reference, even for this interface, and 3.10 would then
 * free None. */
#undef Py_RETURN_NONE
#undef Py_RETURN_TRUE
#undef Py_RETURN_FALSE
#undef Py_RETURN_NOTIMPLEMENTED

/* Both take over the reference to the item. They are false if it is NULL or cannot be added. */
static inline bool append_new(PyObject *list, PyObject *item) {
    bool added = item && PyList_Append(list, item) == 0;
    Py_XDECREF(item);
    return added;
}

static inline bool set_new(PyObject *dict, const char *key, PyObject *item) {
    bool added = item && PyDict_SetItemString(dict, key, item) == 0;
    Py_XDECREF(item);
    return added;
}

#endif
