#include "verify/names.h"

static void widen(qs_names *names)
{
    size_t count = names->slot_count ? 2 * names->slot_count : 64;
    uint64_t *slots = QS_NEW(names->job, uint64_t, count);
    for (size_t i = 0; i < names->slot_count; i++) {
        if (!names->slots[i]) continue;
        size_t at = names->slots[i] >> 32 & (count - 1);
        while (slots[at]) at = (at + 1) & (count - 1);
        slots[at] = names->slots[i];
    }
    qs_free(names->slots);
    names->slots = slots;
    names->slot_count = count;
}

static bool spells(const qs_names *names, uint32_t name, const qs_word *string, size_t words)
{
    const qs_word *text = qs_name_text(names, name);
    return text + words == names->text + names->ends[name] && qs_bits_equal(text, string, words);
}

uint32_t qs_name(qs_names *names, const qs_word *string, size_t words)
{
    if (2 * (size_t)names->count >= names->slot_count) widen(names);
    uint32_t hash = (uint32_t)qs_bits_hash(string, words);
    size_t mask = names->slot_count - 1, at = hash & mask;
    for (; names->slots[at]; at = (at + 1) & mask) {
        uint32_t name = (uint32_t)names->slots[at] - 1;
        if (names->slots[at] >> 32 == hash && spells(names, name, string, words)) return name;
    }
    size_t start = names->count ? names->ends[names->count - 1] : 0;
    QS_RESERVE(names->job, names->text, names->text_capacity, start + words + 1);
    QS_RESERVE(names->job, names->ends, names->end_capacity, (size_t)names->count + 1);
    qs_bits_copy(names->text + start, string, words);
    names->ends[names->count] = start + words;
    names->slots[at] = (uint64_t)hash << 32 | (names->count + 1);
    return names->count++;
}
