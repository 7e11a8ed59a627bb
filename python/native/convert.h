/* The library's trees and tables as Python objects. NULL means that an exception is set. */
#ifndef PYTHON_NATIVE_CONVERT_H
#define PYTHON_NATIVE_CONVERT_H

#include "python/native/interpreter.h"

/* Numbers have the 15 digits of the JSON. An infinite one is None, as there, unless it is kept. */
PyObject *convert_value(const buftail_value *value, bool keep_infinity);

/* A tuple for each command, with the fields of Command in _tables.py. */
PyObject *convert_commands(void);

#endif
