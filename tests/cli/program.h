/* Runs the real program from shell scripts in a scratch folder. */
#ifndef TESTS_CLI_PROGRAM_H
#define TESTS_CLI_PROGRAM_H

#include "tests/api/fixtures.h"

/* Set-up and tear-down for a test or a group. The folder starts with tandem_model's network and
 * traffic, in net.graphml and traffic.csv. */
int enter_scratch_folder(void **state);
int leave_scratch_folder(void **state);

#define script_test(test) \
    cmocka_unit_test_setup_teardown(test, enter_scratch_folder, leave_scratch_folder)

/* The text lasts until the next script. */
struct script_output {
    const char *out, *err;
};

/* Fails the test unless the script ends with this status. In it `buftail` and $BUFTAIL are the
 * program, $TANDEM is "net.graphml --traffic traffic.csv", and $ROOT is the repository. */
struct script_output run_script(int status, const char *script);

void write_scratch_file(const char *name, const char *text);

/* Builds and adopts a Turkish locale, which has decimal commas, and where 'I' is not the capital of
 * 'i'. Skips the test if the system cannot build it. */
void adopt_turkish_locale(void);

#endif
