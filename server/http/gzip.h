/* gzip, on whole buffers below 4 GiB. */
#ifndef QS_GZIP_H
#define QS_GZIP_H

#include <stdbool.h>
#include <stddef.h>

/* Whether an Accept-Encoding header, which may be NULL, allows gzip. */
bool qs_gzip_accepted(const char *header);
/* From malloc; NULL if it cannot be made. */
char *qs_gzip(const char *data, size_t size, size_t *out_size);
/* Inflates into `out`, or only measures if that is NULL, so that a bomb costs no memory. Stops once
 * *out_size passes `limit`. Returns false for damaged data. */
bool qs_gunzip(const char *data, size_t size, char *out, size_t limit, size_t *out_size);

#endif
