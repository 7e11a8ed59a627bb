#include "reports/save.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40, MOST_ATTEMPTS = 1000 };

struct saving {
    buftail_context *ctx;
    const buftail_result *result;
    const struct write_request *request;
    const char *path;
    struct arena arena;
};

static bool cannot_write(const struct saving *job) {
    return fail(job->ctx, BUFTAIL_IO_ERROR, "cannot write %s: %s", job->path, strerror(errno));
}

/* The path of `name` in the folder that holds `file`. */
static const char *beside(struct saving *job, const char *file, const char *name) {
    const char *slash = strrchr(file, '/');
    int folder_length = slash && name[0] != '/' ? (int)(slash - file) + 1 : 0;
    return arena_format(job->ctx, &job->arena, "%.*s%s", folder_length, file, name);
}

static bool names_descriptor(const char *path) {
    return strncmp(path, "/dev/fd/", strlen("/dev/fd/")) == 0 ||
           strncmp(path, "/proc/", strlen("/proc/")) == 0;
}

/* Unlike realpath, this also follows a link to a file that does not exist yet. */
static const char *follow_links(struct saving *job) {
    const char *path = job->path;
    for (int i = 0; i < MOST_LINKS && path && !names_descriptor(path); i++) {
        char target[PATH_MAX] = "";
        if (readlink(path, target, sizeof target - 1) < 0)
            break;
        path = beside(job, path, target);
    }
    return path;
}

/* Closes the descriptor. Some file systems own up to a full disk only at fsync or close. */
static bool write_descriptor(const struct saving *job, int descriptor, bool on_disk) {
    FILE *stream = fdopen(descriptor, "w");
    if (!stream) {
        cannot_write(job);
        close(descriptor);
        return false;
    }
    bool written = write_result(job->ctx, job->result, job->request, stream) &&
                   (!on_disk || fsync(descriptor) == 0 || errno == EINVAL || cannot_write(job));
    return (fclose(stream) == 0 || cannot_write(job)) && written;
}

static bool write_directly(const struct saving *job) {
    int descriptor = open(job->path, O_WRONLY | O_APPEND | O_CLOEXEC);
    return descriptor < 0 ? cannot_write(job) : write_descriptor(job, descriptor, false);
}

/* Returns its path. mkstemp will not do, since it ignores the umask. */
static const char *create_draft(struct saving *job, const char *target, mode_t mode,
                                int *descriptor) {
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        char name[64];
        snprintf(name, sizeof name, ".buftail-%ld-%d", (long)getpid(), attempt);
        const char *draft = beside(job, target, name);
        if (!draft)
            return NULL;
        *descriptor = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
        if (*descriptor >= 0)
            return draft;
        if (errno != EEXIST)
            break;
    }
    cannot_write(job);
    return NULL;
}

/* Best effort: some file systems have no permissions, and few users may give a file away. */
static void inherit_access(int descriptor, const struct stat *old) {
    bool group_kept = fchown(descriptor, old->st_uid, old->st_gid) == 0 ||
                      fchown(descriptor, (uid_t)-1, old->st_gid) == 0;
    fchmod(descriptor, old->st_mode & (group_kept ? 0777U : 0707U));
}

/* `old` is NULL when there is no such file yet. */
static bool replace_file(struct saving *job, const char *target, const struct stat *old) {
    if (old && access(target, W_OK) != 0)
        return cannot_write(job);
    int descriptor;
    const char *draft = create_draft(job, target, old ? 0600 : 0666, &descriptor);
    if (!draft)
        return false;
    if (old)
        inherit_access(descriptor, old);
    bool saved = write_descriptor(job, descriptor, true) && keep_going(job->ctx) &&
                 (rename(draft, target) == 0 || cannot_write(job));
    if (!saved)
        unlink(draft);
    return saved;
}

static bool save_to(struct saving *job, const char *target) {
    struct stat old;
    if (stat(target, &old) != 0)
        return errno == ENOENT ? replace_file(job, target, NULL) : cannot_write(job);
    if (!S_ISREG(old.st_mode) || names_descriptor(target))
        return write_directly(job);
    return replace_file(job, target, &old);
}

bool result_save(buftail_context *ctx, const buftail_result *result,
                 const struct write_request *request, const char *path) {
    struct saving job = {.ctx = ctx, .result = result, .request = request, .path = path};
    const char *target = follow_links(&job);
    bool saved = target && save_to(&job, target);
    arena_free(&job.arena);
    return saved;
}
