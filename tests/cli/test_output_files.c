/* An output file is either whole or as it was. */
#include "tests/cli/program.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

static void assert_untouched(void) {
    assert_string_equal(run_script(0, "cat out.json; ls -A | grep buftail; true").out, "old");
}

static void the_extension_chooses_the_format(void **state) {
    (void)state;
    run_script(0, "for format in table json csv graphml; do"
                  "  buftail analyze $TANDEM -o out.$format &&"
                  "  buftail analyze $TANDEM --format $format | cmp - out.$format || exit 1; done");
    assert_mentions(run_script(0, "buftail info $TANDEM -o A.JSON; cat A.JSON").out,
                    "\"schema\": 1");
    assert_mentions(run_script(0, "buftail info $TANDEM -o x.json --format csv; cat x.json").out,
                    "file,nodes");
}

static void bad_input_keeps_the_old_file(void **state) {
    (void)state;
    write_scratch_file("out.json", "old");
    run_script(1, "buftail analyze $TANDEM --queue nowhere -o out.json");
    assert_untouched();
}

static void a_failed_write_keeps_the_old_file(void **state) {
    (void)state;
    write_scratch_file("out.json", "old");
    assert_mentions(run_script(1, "ulimit -f 1; buftail analyze $TANDEM -o out.json").err,
                    "cannot write");
    assert_untouched();
}

static void a_full_disk_is_an_error_in_every_format(void **state) {
    (void)state;
    if (access("/dev/full", W_OK) != 0)
        skip();
    run_script(0, "for format in table json csv graphml; do"
                  "  buftail analyze $TANDEM --format $format >/dev/full 2>err;"
                  "  test $? = 1 && test $(wc -l <err) = 1 && grep 'No space' err || exit 1; done");
}

static void permissions_are_kept_or_follow_the_umask(void **state) {
    (void)state;
    assert_string_equal(run_script(0, "touch old; chmod 604 old; umask 027;"
                                      "buftail info $TANDEM -o old; buftail info $TANDEM -o new;"
                                      "stat -c %a old new")
                            .out,
                        "604\n640\n");
}

static void links_are_followed(void **state) {
    (void)state;
    run_script(0, "mkdir sub; ln -s target sub/link; ln -s sub/link out;"
                  "buftail info $TANDEM -o out && test -L out -a -L sub/link -a -s sub/target");
    run_script(1, "ln -s loop loop; buftail info $TANDEM -o loop");
}

static void descriptors_and_pipes_are_written_in_place(void **state) {
    (void)state;
    assert_mentions(
        run_script(0,
                   "echo old >log; buftail info $TANDEM --format csv -o /dev/stdout >>log; cat log")
            .out,
        "old\nfile,nodes");
    assert_mentions(run_script(0, "mkfifo pipe; cat pipe & buftail info $TANDEM -o pipe; wait;"
                                  "test -p pipe")
                        .out,
                    "2 nodes");
}

static void a_side_output_can_be_piped(void **state) {
    (void)state;
    struct script_output piped = run_script(
        0, "mkdir ./-; buftail size $TANDEM --target 2 --write-network - | buftail info -");
    assert_mentions(piped.out, "standard input has 2 nodes");
    assert_mentions(piped.err, "Queue");
    assert_mentions(run_script(2, "buftail size $TANDEM --target 2 --write-network - -o -").err,
                    "standard output is named for two outputs");
}

static void a_page_asks_for_the_curves_that_it_draws(void **state) {
    (void)state;
    run_script(0,
               "risk=\"risk $TANDEM --duration 1 --buffer 100 --windows none\";"
               "buftail $risk -o a.html && buftail $risk --curves -o b.html && cmp a.html b.html &&"
               "! buftail $risk --format json | grep -q curves");
    assert_mentions(
        run_script(
            3, "buftail risk $TANDEM --duration 1 --buffer 1 --windows none --max-overflow 1e-9")
            .err,
        "the gate --max-overflow is not met");
}

/* Opening the pipe returns once the program reads from it, and so has its handler in place. */
static void ctrl_c_ends_the_run_and_keeps_the_old_file(void **state) {
    (void)state;
    write_scratch_file("out.json", "old");
    run_script(0, "mkfifo pipe");
    pid_t child = fork();
    if (child == 0) {
        signal(SIGINT, SIG_DFL);
        execl("/bin/sh", "sh", "-c",
              "exec \"$BUFTAIL\" analyze net.graphml --traffic pipe -o out.json 2>err",
              (char *)NULL);
        _exit(127);
    }
    int writer = open("pipe", O_WRONLY | O_CLOEXEC), outcome = 0;
    kill(child, SIGINT);
    close(writer);
    waitpid(child, &outcome, 0);
    assert_true(WIFSIGNALED(outcome) && WTERMSIG(outcome) == SIGINT);
    assert_string_equal(run_script(0, "cat err").out, "buftail: interrupted\n");
    assert_untouched();
}

int main(void) {
    const struct CMUnitTest tests[] = {
        script_test(the_extension_chooses_the_format),
        script_test(bad_input_keeps_the_old_file),
        script_test(a_failed_write_keeps_the_old_file),
        script_test(a_full_disk_is_an_error_in_every_format),
        script_test(permissions_are_kept_or_follow_the_umask),
        script_test(links_are_followed),
        script_test(descriptors_and_pipes_are_written_in_place),
        script_test(a_side_output_can_be_piped),
        script_test(a_page_asks_for_the_curves_that_it_draws),
        script_test(ctrl_c_ends_the_run_and_keeps_the_old_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
