#include "driver/placement.h"

qs_placed *qs_place(qs_job *job, const qs_rules *rules, const qs_stretches *stretches)
{
    qs_placed *fixed = qs_placed_open(job, rules, stretches, rules->network->from_architecture);
    qs_placed_run(fixed);
    return fixed;
}
