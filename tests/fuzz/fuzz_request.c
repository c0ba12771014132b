/* The bodies of POST /v1/compile and POST /v1/verify. Every answer must be JSON, and none a 5xx. */
#include <cjson/cJSON.h>
#include <stdlib.h>
#include <string.h>

#include "proto/service.h"
#include "tests/fuzz/fuzz.h"

static void judge(qs_answer answer)
{
    if (!answer.body) finding("an answer has no body", "");
    if (answer.status >= 500) finding("an internal error", answer.body);
    cJSON *json = cJSON_ParseWithLength(answer.body, answer.size);
    if (!json) finding("an answer is not JSON", answer.body);
    cJSON_Delete(json);
    free(answer.body);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static bool ready;
    if (!ready) qs_service_init();
    ready = true;
    qs_limits limits = fuzz_limits();
    limits.qubits = 12;
    limits.gates = 200;
    char *body = calloc(size + 1, 1);
    if (!body) return 0;
    memcpy(body, data, size);
    judge(strstr(body, "\"circuit\"") ? qs_service_compile(body, size, &limits, NULL)
                                      : qs_service_verify(body, size, &limits, NULL));
    free(body);
    return 0;
}
