#include "python/native/convert.h"

#include <math.h>

static PyObject *convert_real(double number, bool keep_infinity) {
    if (isinf(number) && !keep_infinity)
        return Py_NewRef(Py_None);
    if (isinf(number) || (fabs(number) < 1e15 && number == floor(number)))
        return PyFloat_FromDouble(number);
    char *digits = PyOS_double_to_string(number, 'g', 15, 0, NULL);
    PyObject *rounded =
        digits ? PyFloat_FromDouble(PyOS_string_to_double(digits, NULL, NULL)) : NULL;
    PyMem_Free(digits);
    return rounded;
}

static PyObject *convert_list(const buftail_value *items, bool keep_infinity) {
    PyObject *list = PyList_New(0);
    for (size_t i = 0; list && i < buftail_value_size(items); i++)
        if (!append_new(list, convert_value(buftail_value_at(items, i), keep_infinity)))
            Py_CLEAR(list);
    return list;
}

static PyObject *convert_object(const buftail_value *object, bool keep_infinity) {
    PyObject *dict = PyDict_New();
    for (const char *name = NULL; dict && (name = buftail_value_next_name(object, name));)
        if (!set_new(dict, name, convert_value(buftail_value_field(object, name), keep_infinity)))
            Py_CLEAR(dict);
    return dict;
}

PyObject *convert_value(const buftail_value *value, bool keep_infinity) {
    switch (buftail_value_type_of(value)) {
    case BUFTAIL_BOOLEAN:
        return PyBool_FromLong(buftail_value_is_true(value));
    case BUFTAIL_INTEGER:
        return PyLong_FromDouble(buftail_value_number(value));
    case BUFTAIL_REAL:
        return convert_real(buftail_value_number(value), keep_infinity);
    case BUFTAIL_TEXT:
        return PyUnicode_FromString(buftail_value_text(value));
    case BUFTAIL_LIST:
        return convert_list(value, keep_infinity);
    case BUFTAIL_OBJECT:
        return convert_object(value, keep_infinity);
    default:
        return Py_NewRef(Py_None);
    }
}

static PyObject *convert_options(const char *command) {
    PyObject *list = PyList_New(0);
    const buftail_option *option;
    for (size_t i = 0; list && (option = buftail_option_at(command, i)); i++)
        if (!append_new(list,
                        Py_BuildValue("sssssN", buftail_option_name(option),
                                      buftail_option_group(option), buftail_option_help(option),
                                      buftail_option_placeholder(option),
                                      buftail_option_default(option),
                                      PyBool_FromLong(buftail_option_repeats(option)))))
            Py_CLEAR(list);
    return list;
}

static PyObject *convert_side_outputs(const buftail_command *command) {
    PyObject *list = PyList_New(0);
    const buftail_side_output *side;
    for (size_t i = 0; list && (side = buftail_side_output_at(command, i)); i++)
        if (!append_new(list, Py_BuildValue("sss", buftail_side_output_option(side),
                                            buftail_side_output_format(side),
                                            buftail_side_output_help(side))))
            Py_CLEAR(list);
    return list;
}

static PyObject *convert_command(const buftail_command *command) {
    const char *name = buftail_command_name(command);
    return Py_BuildValue("ssssssNNN", name, buftail_command_argument(command),
                         buftail_command_summary(command), buftail_command_description(command),
                         buftail_command_formats(command), buftail_command_network_option(command),
                         PyBool_FromLong(buftail_command_takes_model(command)),
                         convert_options(name), convert_side_outputs(command));
}

PyObject *convert_commands(void) {
    PyObject *list = PyList_New(0);
    for (size_t i = 0; list && buftail_command_at(i); i++)
        if (!append_new(list, convert_command(buftail_command_at(i))))
            Py_CLEAR(list);
    return list;
}
