#include "server/cli/heap.h"

#include <malloc.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

#include "base/minmax.h"
#include "base/thread.h"

#ifndef MADV_POPULATE_WRITE
#define MADV_POPULATE_WRITE 23 /* kernels before 5.14 refuse it, which only costs the gain */
#endif

enum {
    LONG_FILE = 1 << 20,
    HEAP_FOR_EACH_BYTE = 8, /* what a short job on such a file uses */
    MOST_HEAP = 32 << 20,
    LARGEST_IN_HEAP = 16 << 20,
    STEP = 1 << 18 /* each holds the lock on the process's mappings */
};

static struct {
    char *start;
    size_t bytes;
    qs_thread thread;
} heap;

/* Not huge pages: where a virtual machine hands free memory back to its host, those come slower. */
static void populate(void *unused)
{
    (void)unused;
    char *start = heap.start + -(uintptr_t)heap.start % STEP;
    for (size_t done = 0; done < heap.bytes; done += STEP)
        if (madvise(start + done, STEP, MADV_POPULATE_WRITE) != 0) break;
}

void qs_prefault_heap(size_t file_bytes)
{
    if (file_bytes < LONG_FILE || heap.bytes) return;
    heap.bytes = QS_MIN(HEAP_FOR_EACH_BYTE * file_bytes, (size_t)MOST_HEAP);
    mallopt(M_MMAP_THRESHOLD, LARGEST_IN_HEAP);
    mallopt(M_TRIM_THRESHOLD, 2 * MOST_HEAP);
    /* One block makes the heap grow by the padding, and stays to mark where that starts. */
    mallopt(M_TOP_PAD, (int)heap.bytes);
    heap.start = malloc(STEP);
    mallopt(M_TOP_PAD, STEP);
    if (heap.start && qs_thread_start(&heap.thread, populate, NULL)) pthread_detach(heap.thread.id);
}
