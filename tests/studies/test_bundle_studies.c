/* Every study treats a bundle as its members, and lists it once. */
#include "tests/studies/study.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

#define LINKS "source,target,capacity,members,min_members\n"
#define TRAFFIC "name,source,target,load,rate,beta,duration\n"
#define SHARP "buffer=0 precision=0.05 threads=1"

static struct study run(struct scratch *scratch, study_call *call, const char *links,
                        const char *traffic, const char *options) {
    return study_run(call, scratch_file(scratch, links), "traffic=%s %s",
                     scratch_file(scratch, traffic), options);
}

static const char four[] = LINKS "A,B,42G,4,3\n", web[] = TRAFFIC "web,A,B,16G,1G,0.5,10\n";

static void a_member_overflows_as_a_poisson_tail(void **state) {
    struct study risk = run(*state, buftail_risk, four, web, SHARP);
    assert_int_equal(size_at(risk.root, "queues"), 2);
    const buftail_value *queue = queue_named(&risk, "A>B");
    assert_near(number_at(queue, "members"), 4, 0);
    assert_near(number_at(queue, "capacity"), 10.5e9, 0);
    assert_near(number_at(queue, "overflow.probability"), gsl_cdf_poisson_Q(10, 4), 0.1);
    study_free(&risk);
}

static void members_fail_and_are_added(void **state) {
    static const struct {
        const char *change;
        double members;
    } cases[] = {{"fail-member=A>B", 3}, {"add-member=B>A", 5}, {"add-member=*>*", 5}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct study whatif = run(*state, buftail_whatif, four, web, cases[i].change);
        const buftail_value *queue = queue_named(&whatif, "A>B");
        assert_near(number_at(queue, "after.load"), 16e9 / cases[i].members, 1e-12);
        assert_near(number_at(queue, "after.tail_exponent"),
                    0.5 * (floor(10.5 - 16 / cases[i].members) + 1), 1e-12);
        struct study saved =
            study_run(buftail_analyze, study_save(*state, &whatif, "graphml"), " ");
        assert_after_equals(&whatif, &saved);
        study_free(&saved);
        study_free(&whatif);
    }
    struct study down = run(*state, buftail_whatif, four, web, "fail-member=A>B fail-member=A>B");
    assert_int_equal(size_at(down.root, "unroutable"), 1);
    study_free(&down);
}

static void failures_tries_a_member_and_the_whole(void **state) {
    struct study failures = run(*state, buftail_failures, four, web, SHARP " measure=overflow");
    assert_int_equal(size_at(failures.root, "scenarios"), 2);
    assert_int_equal(size_at(failures.root, "queues"), 2);
    assert_string_equal(text_at(failures.root, "scenarios.0.failed"), "A>B");
    assert_string_equal(text_at(failures.root, "scenarios.1.failed"), "member:A>B");
    assert_near(number_at(failures.root, "scenarios.1.overflow"), gsl_cdf_poisson_Q(10, 16.0 / 3),
                0.1);
    study_free(&failures);
}

/* One 20G session overloads its member, but only 10G of it goes on, and two members are needed to
 * fill the 19G link: 10 + 10 + the others' 1. */
static void members_throttle_what_they_pass_on(void **state) {
    struct study analysis = run(*state, buftail_analyze, LINKS "A,B,40G,4,\nB,C,19G,,\n",
                                TRAFFIC "bulk,A,C,2G,20G,0.5,10\n", "");
    assert_near(number_at(queue_named(&analysis, "A>B"), "tail_exponent"), 0.5, 1e-12);
    assert_near(number_at(queue_named(&analysis, "B>C"), "kappa"), 1, 1e-12);
    study_free(&analysis);
}

/* The last member has 9.5G spare. That takes two sessions of 6G, or three once the first bundle
 * has cut them to 4G; and one session overloads a member of the first. */
static void a_partial_hash_claims_only_what_holds_for_any(void **state) {
    struct study analysis =
        run(*state, buftail_analyze, LINKS "A,B,32G,8,\nB,C,80G,8,\nC,D,80G,8,\n",
            TRAFFIC "bulk,A,D,4G,6G,0.5,10\n", "");
    const buftail_value *last = queue_named(&analysis, "C>D");
    assert_near(number_at(last, "floor"), 0.5, 1e-12);
    assert_near(number_at(last, "kappa_lower"), 1, 1e-12);
    assert_near(number_at(last, "kappa"), 1.5, 1e-12);
    study_free(&analysis);
}

static void size_upgrades_and_prices_every_member(void **state) {
    struct study size =
        run(*state, buftail_size, four, web, "measure=utilisation target=0.2 ports=25G=3");
    assert_near(number_at(queue_named(&size, "A>B"), "needed"), 25e9, 0);
    assert_near(number_at(size.root, "cost"), 12, 0);
    struct study saved = study_run(buftail_analyze, study_save(*state, &size, "graphml"), " ");
    assert_near(number_at(queue_named(&saved, "A>B"), "capacity"), 25e9, 0);
    study_free(&saved);
    study_free(&size);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(a_member_overflows_as_a_poisson_tail),
        scratch_test(members_fail_and_are_added),
        scratch_test(failures_tries_a_member_and_the_whole),
        scratch_test(members_throttle_what_they_pass_on),
        scratch_test(a_partial_hash_claims_only_what_holds_for_any),
        scratch_test(size_upgrades_and_prices_every_member),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
