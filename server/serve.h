/* The daemon's commands. argv[0] is the command's name; each returns the exit status. */
#ifndef QS_SERVE_H
#define QS_SERVE_H

/* qseam serve. Call it before anything else uses libuv's pool, which it sizes. */
int qs_serve_main(int argc, char **argv);

/* qseam health [--url URL] [--ready]: 0 if the daemon answers, so an image needs no curl. */
int qs_health_main(int argc, char **argv);

#endif
