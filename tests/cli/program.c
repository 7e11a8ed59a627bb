#include "tests/cli/program.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static char root[PATH_MAX], folder[PATH_MAX];
static char *captured[2];

void write_scratch_file(const char *name, const char *text) {
    FILE *file = fopen(name, "w");
    assert_non_null(file);
    fputs(text, file);
    assert_int_equal(fclose(file), 0);
}

static void capture(char **text, FILE *file) {
    size_t size = (size_t)lseek(fileno(file), 0, SEEK_END);
    free(*text);
    *text = calloc(size + 1, 1);
    assert_int_equal(pread(fileno(file), *text, size, 0), size);
    fclose(file);
}

struct script_output run_script(int status, const char *script) {
    FILE *out = tmpfile(), *err = tmpfile();
    pid_t child = fork();
    if (child == 0) {
        dup2(fileno(out), STDOUT_FILENO);
        dup2(fileno(err), STDERR_FILENO);
        execl("/bin/sh", "sh", "-c", "buftail() { \"$BUFTAIL\" \"$@\"; }; eval \"$1\"", "sh",
              script, (char *)NULL);
        _exit(127);
    }
    int outcome = 0;
    assert_int_equal(waitpid(child, &outcome, 0), child);
    capture(&captured[0], out);
    capture(&captured[1], err);
    int actual = WIFEXITED(outcome) ? WEXITSTATUS(outcome) : 128 + WTERMSIG(outcome);
    if (actual != status)
        fail_msg("status %d, not %d, from: %s\n%s%s", actual, status, script, captured[1],
                 captured[0]);
    return (struct script_output){captured[0], captured[1]};
}

int enter_scratch_folder(void **state) {
    (void)state;
    const char *built = getenv("BUFTAIL_PROGRAM"), *temporary = getenv("TMPDIR");
    char program[PATH_MAX];
    snprintf(folder, sizeof folder, "%s/buftail-test-XXXXXX", temporary ? temporary : "/tmp");
    if (!realpath(built ? built : "build/buftail", program) || !getcwd(root, sizeof root) ||
        !mkdtemp(folder) || chdir(folder) != 0)
        return -1;
    setenv("BUFTAIL", program, 1);
    setenv("ROOT", root, 1);
    setenv("SCRATCH", folder, 1);
    setenv("TANDEM", "net.graphml --traffic traffic.csv", 1);
    write_scratch_file("net.graphml",
                       "<graphml><key id='c' for='node' attr.name='capacity' attr.type='double'/>\n"
                       "<graph edgedefault='directed'>\n"
                       "<node id='a'><data key='c'>10</data></node>\n"
                       "<node id='b'><data key='c'>12</data></node>\n"
                       "<edge source='a' target='b'/></graph></graphml>\n");
    write_scratch_file("traffic.csv", "name,route,rate,load,beta\n"
                                      "one,a,3,3,0.6\ntwo,a>b,4,2,0.3\nthree,b,1,2.5,0.7\n");
    return 0;
}

int leave_scratch_folder(void **state) {
    (void)state;
    if (chdir(root) != 0)
        return -1;
    run_script(0, "rm -rf \"$SCRATCH\"");
    return 0;
}

void adopt_turkish_locale(void) {
    if (*run_script(0, "localedef -i tr_TR -f ISO-8859-9 ./own || true").err)
        skip();
    setenv("LOCPATH", ".", 1);
    assert_non_null(setlocale(LC_ALL, "own"));
    unsetenv("LOCPATH");
}
