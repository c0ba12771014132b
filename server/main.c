#include <stdio.h>
#include <string.h>

#include "proto/json/reader.h"
#include "proto/service.h"
#include "server/cli/command.h"
#include "server/serve.h"

static const char usage[] =
    "qseam compiles quantum circuits for distributed machines.\n"
    "\n"
    "  qseam compile CIRCUIT --arch ARCH [-o OUT]   compile a circuit, and show what was saved\n"
    "  qseam compile --request FILE                 a request as JSON in, its result out\n"
    "  qseam verify A B [--arch ARCH]               check that two circuits act alike\n"
    "  qseam serve                                  run the HTTP service and its web page\n"
    "  qseam health                                 ask a running service whether it is well\n"
    "  qseam --version\n"
    "\n"
    "Try: qseam compile circuit.qasm --arch line:3x4 -o compiled.qasm\n"
    "Each command takes --help.\n";

static const char *const names[] = {"compile", "verify", "serve", "health", NULL};
static int (*const commands[])(int, char **) = {qs_compile_main, qs_verify_main, qs_serve_main,
                                                qs_health_main};

static bool is_help(const char *word)
{
    return !strcmp(word, "--help") || !strcmp(word, "-h") || !strcmp(word, "help");
}

int main(int argc, char **argv)
{
    qs_service_init();
    if (argc < 2) {
        (void)fputs(usage, stderr);
        return QS_EXIT_USAGE;
    }
    if (is_help(argv[1]) && argc == 2) return fputs(usage, stdout) < 0;
    if (!strcmp(argv[1], "--version")) return printf("qseam %s\n", qseam_version()) < 0;
    if (is_help(argv[1])) { /* qseam help compile */
        argv[1] = argv[2];
        argv[2] = "--help";
    }
    for (size_t i = 0; names[i]; i++)
        if (!strcmp(argv[1], names[i])) return commands[i](argc - 1, argv + 1);
    const char *nearest = qs_nearest_name(argv[1], names);
    if (nearest)
        qs_say(stderr, "qseam: unknown command '%s'; did you mean '%s'?", argv[1], nearest);
    else
        qs_say(stderr, "qseam: unknown command '%s'; see qseam --help", argv[1]);
    return QS_EXIT_USAGE;
}
