/* Each option has one definition, which every command that takes it shares. */
#include "api/command.h"
#include "tests/api/fixtures.h"

static void no_name_is_defined_twice(void **state) {
    (void)state;
    size_t count = 0;
    for (const buftail_option *row; (row = option_definition_at(count)); count++) {
        if (option_definition(row->name) != row)
            fail_msg("--%s is defined twice", row->name);
        assert_true(row->group && row->help && !row->takes_one);
        assert_true(row->type == OPTION_FLAG || row->placeholder);
        assert_true(row->type < OPTION_INTEGER || row->least < row->most);
    }
    assert_true(count > 50);
}

static void check_rows(const buftail_option *row) {
    for (; row->name || row->shared; row++) {
        if (!row->name) {
            check_rows(row->shared);
            continue;
        }
        const buftail_option *definition = option_definition(row->name);
        if (!definition)
            fail_msg("--%s is not in the catalogue", row->name);
        if (row != definition && (row->type != OPTION_DEFINED_ELSEWHERE || row->repeats ||
                                  row->fallback || row->least != 0 || row->most != 0))
            fail_msg("--%s is defined again outside the catalogue", row->name);
    }
}

static void commands_only_reword_options_and_all_take_threads(void **state) {
    (void)state;
    for (size_t i = 0; buftail_command_at(i); i++) {
        check_rows(buftail_command_at(i)->options);
        assert_true(table_has_option(buftail_command_at(i)->options, "threads"));
    }
}

static void every_option_belongs_to_a_command(void **state) {
    (void)state;
    for (size_t i = 0; option_definition_at(i); i++) {
        const char *name = option_definition_at(i)->name;
        bool taken = false;
        for (size_t j = 0; buftail_command_at(j); j++)
            taken |= table_has_option(buftail_command_at(j)->options, name);
        if (!taken)
            fail_msg("no command takes --%s", name);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_name_is_defined_twice),
        cmocka_unit_test(commands_only_reword_options_and_all_take_threads),
        cmocka_unit_test(every_option_belongs_to_a_command),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
