/* buftail._native: the library's calls, which _native.pyi describes. */
#include "python/native/convert.h"
#include "python/native/job.h"

#include <stdlib.h>

static const char JOB[] = "buftail job";

/* A capsule owns a job, with the model and the result that it made. Its context is that call's
 * arguments, which keep a borrowed model alive. The progress function is left out of them: it may
 * lead back to the result, and the garbage collector cannot look into a capsule. */
static void release_capsule(PyObject *capsule) {
    struct job *job = PyCapsule_GetPointer(capsule, JOB);
    buftail_result_free(job->new_result);
    buftail_model_free(job->new_model);
    job_free(job);
    Py_XDECREF((PyObject *)PyCapsule_GetContext(capsule));
}

static bool read_model(struct job *job) {
    job->model = job->new_model = buftail_model_read(job->ctx, job->path);
    return job->model != NULL;
}

static bool run_command(struct job *job) {
    const buftail_command *command = buftail_command_find(job->name);
    if (command && buftail_command_takes_model(command) && !job->model && !read_model(job))
        return false;
    job->result = job->new_result = buftail_run(job->ctx, command, job->model, job->path);
    return job->result != NULL;
}

static bool build_tree(struct job *job) { return buftail_result_value(job->ctx, job->result); }

/* A stream in memory fails only for lack of it. */
static bool write_result(struct job *job) {
    if (job->path)
        return buftail_result_save(job->ctx, job->result, job->name, job->path);
    FILE *stream = open_memstream(&job->text, &job->text_length);
    bool written = stream && buftail_result_write(job->ctx, job->result, job->name, stream);
    return stream && fclose(stream) == 0 && written && job->text;
}

/* Stops at the first that the library refuses, with that error in the context. False only with an
 * exception. */
static bool prepare_context(buftail_context *ctx, PyObject *settings, PyObject *files) {
    for (Py_ssize_t i = 0; !buftail_error_status(ctx) && i < PyTuple_Size(settings); i++) {
        const char *name, *value;
        Py_ssize_t length;
        if (!PyArg_ParseTuple(PyTuple_GetItem(settings, i), "sz#", &name, &value, &length))
            return false;
        buftail_option_set(ctx, name, value);
    }
    for (Py_ssize_t i = 0; !buftail_error_status(ctx) && i < PyTuple_Size(files); i++) {
        const char *name, *bytes;
        Py_ssize_t length;
        if (!PyArg_ParseTuple(PyTuple_GetItem(files, i), "yy#", &name, &bytes, &length))
            return false;
        buftail_file_set(ctx, name, bytes, (size_t)length);
    }
    return true;
}

/* Borrows the model and the result of a capsule, unless that is None. */
static bool take_subject(struct job *job, PyObject *subject) {
    const struct job *maker = subject == Py_None ? job : PyCapsule_GetPointer(subject, JOB);
    if (!maker)
        return false;
    job->model = maker->model;
    job->result = maker->result;
    return true;
}

static bool perform(struct job *job, PyObject *arguments) {
    PyObject *settings, *files, *watch, *subject;
    Py_ssize_t length;
    return PyArg_ParseTuple(arguments, "O!O!OOzz#", &PyTuple_Type, &settings, &PyTuple_Type, &files,
                            &watch, &subject, &job->name, &job->path, &length) &&
           take_subject(job, subject) && prepare_context(job->ctx, settings, files) &&
           (buftail_error_status(job->ctx) || job_run(job, watch));
}

static PyObject *outcome(const struct job *job, PyObject *value) {
    buftail_status status = buftail_error_status(job->ctx);
    if (!job->succeeded && status == BUFTAIL_OK)
        return PyErr_NoMemory();
    return Py_BuildValue("iyNO", (int)status, buftail_error_message(job->ctx), job_warnings(job),
                         value);
}

static PyObject *without_watch(PyObject *arguments) {
    enum { WATCH = 2 };
    PyObject *kept = PySequence_List(arguments);
    if (kept && PySequence_DelItem(kept, WATCH) != 0)
        Py_CLEAR(kept);
    return kept;
}

static PyObject *make_capsule(PyObject *arguments, bool (*work)(struct job *)) {
    struct job *job = job_new(work);
    PyObject *capsule = job ? PyCapsule_New(job, JOB, release_capsule) : NULL;
    if (!capsule) {
        if (job)
            job_free(job);
        return NULL;
    }
    PyObject *kept = without_watch(arguments);
    PyCapsule_SetContext(capsule, kept);
    PyObject *answer = kept && perform(job, arguments) ? outcome(job, capsule) : NULL;
    Py_DECREF(capsule);
    return answer;
}

static PyObject *make_bytes(PyObject *arguments, bool (*work)(struct job *)) {
    struct job *job = job_new(work);
    if (!job)
        return NULL;
    PyObject *bytes = NULL;
    if (perform(job, arguments))
        bytes =
            PyBytes_FromStringAndSize(job->text, job->succeeded ? (Py_ssize_t)job->text_length : 0);
    PyObject *answer = bytes ? outcome(job, bytes) : NULL;
    Py_XDECREF(bytes);
    job_free(job);
    return answer;
}

static PyObject *native_read(PyObject *module, PyObject *arguments) {
    (void)module;
    return make_capsule(arguments, read_model);
}

static PyObject *native_run(PyObject *module, PyObject *arguments) {
    (void)module;
    return make_capsule(arguments, run_command);
}

static PyObject *native_write(PyObject *module, PyObject *arguments) {
    (void)module;
    return make_bytes(arguments, write_result);
}

static PyObject *native_build_tree(PyObject *module, PyObject *arguments) {
    (void)module;
    return make_bytes(arguments, build_tree);
}

static PyObject *native_tree(PyObject *module, PyObject *arguments) {
    (void)module;
    PyObject *capsule;
    int keep_infinity;
    if (!PyArg_ParseTuple(arguments, "Op", &capsule, &keep_infinity))
        return NULL;
    struct job *job = PyCapsule_GetPointer(capsule, JOB);
    return job ? convert_value(buftail_result_value(job->ctx, job->result), keep_infinity) : NULL;
}

static PyObject *native_passes(PyObject *module, PyObject *capsule) {
    (void)module;
    const struct job *job = PyCapsule_GetPointer(capsule, JOB);
    return job ? PyBool_FromLong(buftail_result_passes(job->result)) : NULL;
}

static PyObject *native_commands(PyObject *module, PyObject *unused) {
    (void)module, (void)unused;
    return convert_commands();
}

static PyObject *native_closer_name(PyObject *module, PyObject *arguments) {
    (void)module;
    const char *typed, *best, *candidate;
    return PyArg_ParseTuple(arguments, "szs", &typed, &best, &candidate)
               ? Py_BuildValue("s", buftail_closer_name(typed, best, candidate))
               : NULL;
}

static PyObject *native_format_of_path(PyObject *module, PyObject *bytes) {
    (void)module;
    const char *path = PyBytes_AsString(bytes);
    return path ? PyUnicode_FromString(buftail_format_of_path(path)) : NULL;
}

static PyMethodDef functions[] = {
    {"read", native_read, METH_VARARGS, NULL},
    {"run", native_run, METH_VARARGS, NULL},
    {"write", native_write, METH_VARARGS, NULL},
    {"build_tree", native_build_tree, METH_VARARGS, NULL},
    {"tree", native_tree, METH_VARARGS, NULL},
    {"passes", native_passes, METH_O, NULL},
    {"commands", native_commands, METH_NOARGS, NULL},
    {"closer_name", native_closer_name, METH_VARARGS, NULL},
    {"format_of_path", native_format_of_path, METH_O, NULL},
    {0},
};

PyMODINIT_FUNC PyInit__native(void);

PyMODINIT_FUNC PyInit__native(void) {
    static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "buftail._native",
                                     .m_methods = functions};
    PyObject *module = PyModule_Create(&definition);
    if (module && PyModule_AddStringConstant(module, "version", buftail_version()) != 0)
        Py_CLEAR(module);
    return module;
}
