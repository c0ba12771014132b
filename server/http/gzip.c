#include "server/http/gzip.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#define ZLIB_CONST
#include <zlib.h>

enum { GZIP_WINDOW = MAX_WBITS + 16, MEMORY_LEVEL = 8 };

bool qs_gzip_accepted(const char *header)
{
    bool any = false;
    for (const char *item = header; item && *(item += strspn(item, ", \t"));) {
        size_t name = strcspn(item, ",; \t"), length = strcspn(item, ",");
        const char *weight = memchr(item, '=', length);
        bool allowed = !weight || strtod(weight + 1, NULL) > 0;
        if (name == 4 && strncasecmp(item, "gzip", 4) == 0) return allowed;
        if (name == 1 && *item == '*') any = allowed;
        item += length;
    }
    return any;
}

char *qs_gzip(const char *data, size_t size, size_t *out_size)
{
    z_stream stream = {.next_in = (const Bytef *)data, .avail_in = (uInt)size};
    if (size > INT_MAX || deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, GZIP_WINDOW, MEMORY_LEVEL,
                                       Z_DEFAULT_STRATEGY) != Z_OK)
        return NULL;
    stream.avail_out = (uInt)deflateBound(&stream, size);
    char *out = malloc(stream.avail_out);
    stream.next_out = (Bytef *)out;
    if (out && deflate(&stream, Z_FINISH) != Z_STREAM_END) {
        free(out);
        out = NULL;
    }
    *out_size = stream.total_out;
    deflateEnd(&stream);
    return out;
}

bool qs_gunzip(const char *data, size_t size, char *out, size_t limit, size_t *out_size)
{
    Bytef scratch[1 << 16];
    z_stream stream = {.next_in = (const Bytef *)data, .avail_in = (uInt)size};
    int status = inflateInit2(&stream, GZIP_WINDOW);
    for (*out_size = 0; status == Z_OK && *out_size <= limit;) {
        bool keeping = out && *out_size < limit;
        uInt room = keeping ? (uInt)(limit - *out_size) : sizeof scratch;
        stream.next_out = keeping ? (Bytef *)out + *out_size : scratch;
        stream.avail_out = room;
        status = inflate(&stream, Z_NO_FLUSH);
        *out_size += room - stream.avail_out;
        /* A gzip file may be several members, one after another. */
        if (status == Z_STREAM_END && stream.avail_in) status = inflateReset(&stream);
    }
    inflateEnd(&stream);
    return status == Z_STREAM_END || *out_size > limit;
}
