/* Successive halving: many starts get a narrow search, and the best of them wider and wider ones.
 */
#include "methods/router/router.h"

#include <math.h>

#include "base/minmax.h"
#include "base/parallel.h"
#include "methods/router/compact.h"
#include "methods/router/passes.h"
#include "methods/router/write.h"

enum { MOST_STARTS = 64, WIDEST_BEAM = 512 };
/* Shares of the work: for each start's annealing, and for the first round. */
#define ANNEALING_SHARE 0.01
#define FIRST_SHARE 0.5
/* After the first round, this many times fewer lines go on each time. */
#define THINNING 3
/* A line's work in a later round is spread over about this many whole passes. */
#define PASSES_EACH 6.0
/* A search whose best costs this many times the rival's after a pass, or a round, gives up. */
#define HOPELESS_PASS 2.2
#define HOPELESS_ROUND 1.35
/* Small costs vary more from pass to pass, so the first may spend this much besides. */
#define SLACK 1000
/* Lines that reach one cost by different ways have most likely found the least. Where half of the
 * first few starts do, no more are tried, and that many end a search which has stopped gaining. */
enum { FIRST_STARTS = 12, QUORUM = FIRST_STARTS / 2 };

typedef struct race {
    qs_context *ctx;
    qs_route_search search;
    qs_route_line lines[MOST_STARTS];
    uint32_t count;
    bool truncated;
} race;

static void sort_lines(race *r)
{
    for (uint32_t i = 1; i < r->count; i++) {
        qs_route_line line = r->lines[i];
        uint32_t at = i;
        for (; at && r->lines[at - 1].best.cost > line.best.cost; at--)
            r->lines[at] = r->lines[at - 1];
        r->lines[at] = line;
    }
}

typedef struct turn {
    const qs_route_line *before;
    qs_route_line after;
} turn;

static void take_turn(qs_context *ctx, void *argument)
{
    turn *t = argument;
    t->after = qs_advance_line(ctx, t->before);
}

/* Advances the lines from `first` on. */
static void run_lines(race *r, uint32_t first)
{
    qs_task tasks[MOST_STARTS];
    turn turns[MOST_STARTS];
    for (uint32_t i = first; i < r->count; i++) {
        turns[i].before = &r->lines[i];
        tasks[i] = (qs_task){.body = take_turn, .argument = &turns[i]};
    }
    qs_run_tasks(r->ctx, tasks + first, r->count - first, r->search.dag->task->threads);
    for (uint32_t i = first; i < r->count; i++) {
        if (!tasks[i].ctx && !r->search.round) qs_rethrow(r->ctx, &tasks[i].error);
        r->truncated |= tasks[i].error.status == QSEAM_TIMED_OUT;
        if (!tasks[i].ctx) continue;
        qs_context_free(r->lines[i].ctx);
        r->lines[i] = turns[i].after;
    }
    sort_lines(r);
}

static void run_round(race *r)
{
    run_lines(r, 0);
    r->search.round++;
}

/* Whether that many lines are within a gate of the best. */
static bool agree(const race *r, uint32_t count)
{
    return count <= r->count && r->lines[count - 1].best.cost < r->lines[0].best.cost + 1;
}

static void try_starts(race *r, uint32_t starts)
{
    r->count = QS_MIN(starts, FIRST_STARTS);
    run_lines(r, 0);
    if (starts > FIRST_STARTS && !agree(r, QUORUM)) {
        r->count = starts;
        run_lines(r, FIRST_STARTS);
    }
    r->search.round++;
}

/* Whether it needs no SWAP and no bridge, and crosses no more links than the tokens must. */
static bool is_perfect(const race *r)
{
    const qs_swap_route *route = &r->lines[0].best;
    const qs_dag *dag = r->search.dag;
    const qs_site_graph *d = dag->task->device;
    uint32_t crossings = 0, largest = 1;
    for (const qs_route_step *step = route->steps; step < route->steps + route->count; step++) {
        if (step->kind != QS_ROUTE_RUN) return false;
        const qs_node *node = &dag->nodes[step->node];
        if (node->kind == QS_DAG_TRIPLE) return false;
        crossings +=
            node->kind == QS_DAG_PAIR &&
            !qs_site_is_local(d, route->start[node->tokens[0]], route->start[node->tokens[1]]);
    }
    uint32_t used = 0;
    for (uint32_t t = 0; t < dag->tokens; t++)
        used += r->search.forward->groups[r->search.forward->first_group[t]].size > 0;
    for (uint32_t p = 0; p < d->network->partition_count; p++)
        largest = QS_MAX(largest, d->member_starts[p + 1] - d->member_starts[p]);
    return dag->task->keeps_start || dag->task->confined || crossings * largest < QS_MAX(used, 1);
}

static bool is_over(const race *r, double hopeless)
{
    const qs_dag *dag = r->search.dag;
    double cost = r->lines[0].best.spent + (double)dag->cnots;
    return r->truncated || is_perfect(r) ||
           (dag->task->rival > 0 && cost > hopeless * dag->task->rival);
}

static uint32_t thinned(uint32_t count)
{
    return (count + THINNING - 1) / THINNING;
}

static void run_race(race *r, double budget)
{
    qs_route_search *s = &r->search;
    s->annealing_work = s->dag->task->keeps_start ? 0 : (uint64_t)(budget * ANNEALING_SHARE);
    s->width = s->passes = r->count = 1;
    double rival = s->dag->task->rival;
    s->pace = rival > 0 ? HOPELESS_PASS * rival + SLACK - (double)s->dag->cnots : INFINITY;
    run_round(r);
    double pass = (double)r->lines[0].work + 1;
    if (r->lines[0].best.cost == INFINITY || is_over(r, INFINITY) || budget < pass) return;

    s->pace = INFINITY;

    s->passes = s->backward ? 2 : 1;
    uint32_t planned = (uint32_t)qs_clamp(
        (uint64_t)(budget * FIRST_SHARE / (s->passes * pass + (double)s->annealing_work)), 2,
        MOST_STARTS);
    try_starts(r, planned);
    uint32_t rounds = 0;
    for (uint32_t count = planned; count > 1; count = thinned(count)) rounds++;
    s->passes = UINT32_MAX;
    while (r->count > 1 && !is_over(r, HOPELESS_ROUND)) {
        double before = r->lines[0].best.cost;
        r->count = thinned(r->count);
        planned = thinned(planned);
        s->line_work = (uint64_t)(budget * (1 - FIRST_SHARE) / rounds / planned);
        s->width = (uint32_t)qs_clamp((uint64_t)((double)s->line_work / PASSES_EACH / pass + 0.5),
                                      1, WIDEST_BEAM);
        run_round(r);
        if (r->lines[0].best.cost == before && agree(r, QUORUM)) break;
    }
}

qs_routed qs_route_circuit(qs_context *ctx, const qs_routing_task *task)
{
    qs_context *scratch = qs_scope(ctx);
    race *r = QS_NEW(scratch, race, 1);
    r->ctx = scratch;
    r->search = qs_route_search_new(scratch, task);
    for (uint32_t i = 0; i < MOST_STARTS; i++)
        r->lines[i] = (qs_route_line){.search = &r->search, .number = i, .best.cost = INFINITY};
    run_race(r, (double)task->work);
    qs_swap_route *route = &r->lines[0].best;
    qs_routed routed = {0};
    if (route->cost < INFINITY) {
        route->ctx = scratch;
        qs_route_compact(route, r->search.dag);
        routed = qs_write_route(ctx, r->search.dag, route);
    }
    routed.truncated = r->truncated;
    qs_context_free(scratch);
    return routed;
}
