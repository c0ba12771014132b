/* cc compile.c $(pkg-config --cflags --libs qseam) */
#include <inttypes.h>
#include <qseam.h>
#include <stdio.h>

int main(void)
{
    qseam_error error = {.message = "out of memory"};
    qseam_architecture *line = NULL;
    qseam_result *result = NULL;

    /* A CNOT from each of qubits 0 to 3 to each of 4 to 7, on two partitions of four. */
    qseam_circuit *circuit = qseam_circuit_new(8, 0);
    qseam_status status = circuit ? QSEAM_OK : QSEAM_OUT_OF_MEMORY;
    for (uint32_t i = 0; i < 16 && status == QSEAM_OK; i++) {
        uint32_t qubits[] = {i / 4, 4 + i % 4};
        qseam_operation cx = {.gate = QSEAM_CX, .qubit_count = 2, .qubits = qubits};
        status = qseam_circuit_append(circuit, &cx, &error);
    }
    if (status == QSEAM_OK) status = qseam_architecture_new(QSEAM_LINE, 1, 2, 4, &line, &error);
    if (status == QSEAM_OK) status = qseam_compile(circuit, line, NULL, NULL, &result, &error);
    if (status == QSEAM_OK)
        printf("non-local gates: %" PRIu64 " -> %" PRIu64 "\n", result->input.nonlocal_gates,
               result->output.nonlocal_gates);
    if (status != QSEAM_OK) fprintf(stderr, "%s\n", error.message);
    qseam_result_free(result);
    qseam_architecture_free(line);
    qseam_circuit_free(circuit);
    return status != QSEAM_OK;
}
