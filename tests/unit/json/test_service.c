/* Requests are written with ' for ", to be readable. */
#include <cJSON.h>
#include <stdlib.h>
#include <string.h>

#include "proto/service.h"
#include "tests/unit/support/harness.h"

#define BELL "'OPENQASM 2.0; qreg q[4]; h q[0]; cx q[0],q[3]; t q[3];'"
#define WITH_OPTIONS(options) "{'circuit':" BELL ",'architecture':'line:2x2','options':" options "}"
#define ON(architecture) "{'circuit':" BELL ",'architecture':" architecture "}"
#define CIRCUIT(circuit) "{'circuit':" circuit ",'architecture':'line:2x2'}"
#define GATE(gate) CIRCUIT("{'format':'gates','qubits':2,'bits':2,'gates':[" gate "]}")
#define HALVES "'partitions':[{'name':'a','qubits':[0,1]},{'qubits':[2,3]}]"

typedef qs_answer route(const char *, size_t, const qs_limits *, const qseam_control *);

static cJSON *ask(route *serve, const char *request, const qs_limits *limits,
                  const qseam_control *control, int *status)
{
    qs_service_init();
    size_t size = strlen(request);
    char *body = malloc(size + 1);
    for (size_t i = 0; i <= size; i++) body[i] = (char)(request[i] == '\'' ? '"' : request[i]);
    qs_answer answer = serve(body, size, limits, control);
    cJSON *json = answer.body ? cJSON_ParseWithLength(answer.body, answer.size) : NULL;
    free(body);
    free(answer.body);
    *status = answer.status;
    return json;
}

static const char *text_of(const cJSON *object, const char *key)
{
    const char *text = cJSON_GetStringValue(cJSON_GetObjectItem(object, key));
    return text ? text : "(none)";
}

static const struct {
    const char *request, *code, *pointer, *hint;
} refused[] = {
    {"{'circuit'}", "invalid_json", "(none)", "':'"},
    {"[]", "invalid_request", "", "an object"},
    {"{'architecture':'line:2x2'}", "invalid_request", "/circuit", "needs the field"},
    {"{'circuit':" BELL "}", "invalid_request", "/architecture", "needs the field"},
    {"{'a/b~':1}", "invalid_request", "/a~1b~0", "unknown field"},
    {WITH_OPTIONS("{'methd':'auto'}"), "invalid_request", "/options/methd", "mean \"method\""},
    {WITH_OPTIONS("{'seed':1,'seed':2}"), "invalid_request", "/options/seed", "twice"},
    {WITH_OPTIONS("{'method':'rout'}"), "invalid_request", "/options/method", "mean \"route\""},
    {WITH_OPTIONS("{'effort':4}"), "invalid_request", "/options/effort", "from 0 to 3"},
    {WITH_OPTIONS("{'effort':1.5}"), "invalid_request", "/options/effort", "whole number"},
    {WITH_OPTIONS("{'seed':1e17}"), "invalid_request", "/options/seed", "from 0 to"},
    {WITH_OPTIONS("{'seed':'-1'}"), "invalid_request", "/options/seed", "2^64"},
    {WITH_OPTIONS("{'drop_below':1e999}"), "invalid_request", "/options/drop_below", "finite"},
    {WITH_OPTIONS("{'time_limit_s':0}"), "invalid_request", "/options/time_limit_s", "more than"},
    {WITH_OPTIONS("{'schedule':1}"), "invalid_request", "/options/schedule", "true or false"},
    {WITH_OPTIONS("{'output_format':'stim'}"), "unsupported", "/options/output_format", "stim"},
    {WITH_OPTIONS("{'output_format':'generalized','target':'bell_pairs'}"), "unsupported",
     "/options/output_format", "alone"},
    {ON("'line:3x1'"), "invalid_architecture", "/architecture", "4 qubits"},
    {ON("'line:2'"), "invalid_architecture", "/architecture", "line:9x4"},
    {ON("'grid:2x2'"), "invalid_architecture", "/architecture", "grid:3x3x4"},
    {ON("'lien:2x2'"), "invalid_architecture", "/architecture", "mean \"line\""},
    {ON("'grid:65536x65536x1'"), "limit_exceeded", "/architecture", "4294967296 partitions"},
    {ON("'line:2x4294967295'"), "limit_exceeded", "/architecture", "8589934590 qubits"},
    {ON("{'topology':'grid','partitions':4,'qubits_per_partition':1}"), "invalid_request",
     "/architecture/partitions", "rows"},
    {ON("{'topology':'ring','partitions':0,'qubits_per_partition':1}"), "invalid_architecture",
     "/architecture/partitions", "from 1"},
    {ON("{" HALVES "}"), "invalid_architecture", "/architecture/links", "connected"},
    {ON("{" HALVES ",'links':[{'between':['a','b']}]}"), "invalid_architecture",
     "/architecture/links/0/between/1", "no partition is named"},
    {ON("{" HALVES ",'links':[{'between':[0,1],'cost':0}]}"), "invalid_architecture",
     "/architecture/links/0/cost", "more than 0"},
    {ON("{" HALVES ",'links':[[0,1]]}"), "invalid_request", "/architecture/links/0", "an object"},
    {ON("{'server_coupling':[[3,7]],'server_qubits':{'7':[0,1],'3':[2,1]}}"),
     "invalid_architecture", "/architecture/server_qubits/7/1", "already"},
    {ON("{'server_coupling':[[0,2]],'server_qubits':{'0':[0,1],'1':[2,3]}}"),
     "invalid_architecture", "/architecture/server_coupling/0/1", "no server 2"},
    {CIRCUIT("7"), "invalid_request", "/circuit", "text"},
    {CIRCUIT("{'format':'qasm2','source':'qreg q[1]; h r[0];'}"), "invalid_circuit",
     "/circuit/source", "r"},
    {CIRCUIT("{'rows':['1']}"), "invalid_request", "/circuit/format", "needs the field"},
    {CIRCUIT("{'format':'parity','rows':['11','11']}"), "invalid_circuit", "/circuit/rows",
     "singular"},
    {CIRCUIT("{'format':'parity','rows':['10','1']}"), "invalid_circuit", "/circuit/rows/1",
     "each of 2"},
    {CIRCUIT("{'format':'tableau','x_images':['+XI','+IX'],'z_images':['+ZZ','+IZ']}"),
     "invalid_circuit", "/circuit", "z_images[0] and x_images[1] must commute"},
    {CIRCUIT("{'format':'tableau','x_images':['X'],'z_images':['-X']}"), "invalid_circuit",
     "/circuit", "x_images[0] and z_images[0] must anticommute"},
    {CIRCUIT("{'format':'pauli','rotations':[{'pauli':'XQ','angle':1}]}"), "invalid_circuit",
     "/circuit/rotations/0/pauli", "qubit 1"},
    {CIRCUIT("{'format':'gates','qubits':99999,'gates':[]}"), "limit_exceeded", "/circuit/qubits",
     "limit"},
    {GATE("{'name':'h','qubits':[2]}"), "invalid_circuit", "/circuit/gates/0/qubits/0", "no qubit"},
    {GATE("{'name':'cx','qubits':[1,1]}"), "invalid_circuit", "/circuit/gates/0/qubits/1", "twice"},
    {GATE("{'name':'warp','qubits':[1]}"), "invalid_circuit", "/circuit/gates/0", "warp"},
    {GATE("{'name':'h','qubits':[1],'bits':[0]}"), "invalid_circuit", "/circuit/gates/0/bits",
     "takes no"},
    {GATE("{'name':'measure','qubits':[1],'bits':[2]}"), "invalid_circuit",
     "/circuit/gates/0/bits/0", "no bit 2"},
    {GATE("{'name':'x','qubits':[1],'if':{'bits':[0],'value':2}}"), "invalid_circuit",
     "/circuit/gates/0/if/value", "from 0 to 1"},
};

/* Refused at submission, and in the same words as a compile would be. */
START_TEST(faults_are_named_and_placed)
{
    int status, compile_status;
    cJSON *problem = ask(qs_service_check, refused[_i].request, &QS_DEFAULT_LIMITS, NULL, &status);
    cJSON *same =
        ask(qs_service_compile, refused[_i].request, &QS_DEFAULT_LIMITS, NULL, &compile_status);
    const char *code = refused[_i].code, *detail = text_of(problem, "detail");
    ck_assert_str_eq(text_of(problem, "code"), code);
    ck_assert_str_eq(text_of(problem, "pointer"), refused[_i].pointer);
    ck_assert_msg(strstr(detail, refused[_i].hint), "%s", detail);
    bool malformed = !strcmp(code, "invalid_json") || !strcmp(code, "invalid_request");
    ck_assert_int_eq(status, malformed ? 400 : 422);
    ck_assert(cJSON_Compare(problem, same, true));
    cJSON_Delete(problem);
    cJSON_Delete(same);
}
END_TEST

START_TEST(an_architecture_gives_all_its_faults)
{
    static const char request[] =
        ON("{'partitions':[{'qubits':[0,1],'rotations':0},{'qubits':[1,3],'link_qubits':0}],"
           "'links':[{'between':[0,'b']},{'between':[0,1],'ports':[[3],null]}]}");
    static const char *const pointers[] = {"/partitions/0/rotations", "/partitions/1/link_qubits",
                                           "/links/0/between/1", "/partitions/1/qubits/0",
                                           "/links/1/ports/0/0"};
    int status;
    cJSON *problem = ask(qs_service_check, request, &QS_DEFAULT_LIMITS, NULL, &status);
    const cJSON *errors = cJSON_GetObjectItem(problem, "errors");
    ck_assert_int_eq(status, 422);
    ck_assert_int_eq(cJSON_GetArraySize(errors), 5);
    for (int i = 0; i < 5; i++)
        ck_assert_str_eq(text_of(cJSON_GetArrayItem(errors, i), "pointer") +
                             strlen("/architecture"),
                         pointers[i]);
    cJSON_Delete(problem);
}
END_TEST

static const struct {
    route *serve;
    const char *request;
} accepted[] = {
    {qs_service_compile, WITH_OPTIONS("{'output_format':'generalized','schedule':true}")},
    {qs_service_compile, WITH_OPTIONS("{'target':'bell_pairs','output_format':'gates'}")},
    {qs_service_compile, ON("{" HALVES ",'links':[{'between':['a',1]}]}")},
    {qs_service_verify, "{'a':" BELL ",'b':" BELL ",'architecture':'line:2x2'}"},
};

/* Each budget fails at another allocation, and the sanitizer build sees any leak. */
START_TEST(memory_may_run_out_anywhere)
{
    qs_limits limits = QS_DEFAULT_LIMITS;
    int status = 0, failures = 0;
    for (limits.memory_bytes = 100; status != 200;
         limits.memory_bytes += limits.memory_bytes / 16) {
        cJSON *answer = ask(accepted[_i].serve, accepted[_i].request, &limits, NULL, &status);
        if (status != 200) ck_assert_str_eq(text_of(answer, "code"), "limit_exceeded");
        failures += status != 200;
        cJSON_Delete(answer);
    }
    ck_assert_int_gt(failures, 20);
}
END_TEST

static bool always(void *user)
{
    (void)user;
    return true;
}

START_TEST(a_cancelled_job_says_so)
{
    int status;
    cJSON *answer = ask(qs_service_compile, accepted[0].request, &QS_DEFAULT_LIMITS,
                        &(qseam_control){.cancelled = always}, &status);
    ck_assert_int_eq(status, 409);
    ck_assert_str_eq(text_of(answer, "code"), "cancelled");
    cJSON_Delete(answer);
}
END_TEST

START_TEST(a_large_body_is_413)
{
    qs_limits limits = QS_DEFAULT_LIMITS;
    limits.body_bytes = strlen(accepted[0].request);
    int status;
    ck_assert_ptr_null(ask(qs_service_check, accepted[0].request, &limits, NULL, &status));
    ck_assert_int_eq(status, 200);
    limits.body_bytes--;
    cJSON_Delete(ask(qs_service_check, accepted[0].request, &limits, NULL, &status));
    ck_assert_int_eq(status, 413);
}
END_TEST

Suite *suite(void)
{
    Suite *s = suite_create("requests and answers");
    TCase *c = new_case(s, "service");
    tcase_add_loop_test(c, faults_are_named_and_placed, 0, sizeof refused / sizeof *refused);
    tcase_add_test(c, an_architecture_gives_all_its_faults);
    tcase_add_loop_test(c, memory_may_run_out_anywhere, 0, sizeof accepted / sizeof *accepted);
    tcase_add_test(c, a_cancelled_job_says_so);
    tcase_add_test(c, a_large_body_is_413);
    return s;
}
