/* The sweeps of a pass. Each thread takes the next row, and keeps behind the row before it, so that
 * all the cells that a cell depends on are settled. */
#include "core/machine.h"
#include "knapsack/middle/parts.h"

enum {
    LIVE_CELL_WORK = 15,
    STEP_WORK = 50,
    WORK_BETWEEN_NEWS = 10000, /* of a row's progress, as each time costs a miss */
    SPINS_BEFORE_YIELD = 2000,
    YIELD_WORK = 300
};

static void enter(worker *w, task *t) {
    w->task = w->pool->task = t;
}

void start_worker(worker *w) {
    const meeting *m = w->meeting;
    w->format = m->format;
    sieve_start(&w->sieve, w->pool, m->catalogue->words);
    w->row_jobs = NEW(w->pool, job *, m->rasters[m->along].count);
    w->area_credit = AREA_FIRST_CREDIT;
}

/* Waits until a turn has settled so many cells, and tells how many it has. */
static int wait_for(worker *w, int index, int cells) {
    meeting *m = w->meeting;
    for (int spins = 0;; spins++) {
        int settled = atomic_load_explicit(&m->settled[index].cells, memory_order_acquire);
        if (settled >= cells)
            return settled;
        if (spins < SPINS_BEFORE_YIELD)
            continue;
        task_spend(w->task, YIELD_WORK);
        if (m->failure)
            task_leave(w->task, m->failure);
        machine_yield();
    }
}

static void recycle(worker *w, job *done) {
    while (done) {
        job *next = done->next;
        done->next = w->spare_jobs;
        w->spare_jobs = done;
        done = next;
    }
}

/* Whether a cell without jobs or seeds may still have light blocks, from smaller cells. */
static bool has_older_blocks(const worker *w, const int point[2]) {
    const layer *l = w->layer;
    if (spans_sheet(l->tables))
        return true;
    const group *x = l->latest[X][point[X]], *y = l->latest[Y][point[Y]];
    if (!x && !y)
        return false;
    int32_t least = light_floor(w, point);
    return (x && x->chains[X].best >= least) || (y && y->chains[Y].best >= least);
}

static void settle(worker *w, bool of_frames, const int point[2], job **from_rows) {
    int along = w->meeting->along;
    job *jobs[2];
    jobs[along] = w->row_jobs[point[along]];
    jobs[!along] = *from_rows;
    if (jobs[!along])
        *from_rows = NULL;
    w->row_jobs[point[along]] = NULL;
    refresh_threshold(w);
    (of_frames ? settle_frames : settle_blocks)(w, point, jobs,
                                                is_at(w->seeds, point) ? w->seeds : NULL);
    recycle(w, jobs[X]);
    recycle(w, jobs[Y]);
}

/* Seeds in the dead cells that the sweep has passed are of no use. */
static void visit_cell(worker *w, bool of_frames, const int point[2]) {
    int along = w->meeting->along, x = point[along];
    while (w->seeds && (of_frames ? w->seeds->point[along] > x : w->seeds->point[along] < x))
        w->seeds = w->seeds->next_in_row;
    job **from_rows = jobs_for(w, point);
    if (*from_rows || w->row_jobs[x] || is_at(w->seeds, point) ||
        (!of_frames && has_older_blocks(w, point)))
        settle(w, of_frames, point, from_rows);
    task_spend(w->task, LIVE_CELL_WORK);
}

static int cells_in_row(const meeting *m) {
    return m->rasters[m->along].count - 1;
}

/* A helper does not wait for a sweep to end or for the owner to return, as that may take long. */
static bool may_start(const worker *w, int index) {
    const meeting *m = w->meeting;
    if (index == m->turns.count || w == m->workers[0])
        return index < m->turns.count;
    return !m->is_paused && (!index || !m->turns.at[index].is_first ||
                             m->settled[index - 1].cells == cells_in_row(m));
}

static bool start_turn(worker *w) {
    meeting *m = w->meeting;
    int index = m->next_turn;
    do
        if (!may_start(w, index))
            return false;
    while (!atomic_compare_exchange_weak(&m->next_turn, &index, index + 1));
    turn t = m->turns.at[w->turn = index];
    if (index && t.is_first)
        wait_for(w, index - 1, cells_in_row(m));
    layer *l = w->layer = &m->layers[t.layer];
    w->settled = 0;
    w->seeds = t.of_frames ? l[-1].frames[t.row] : l[1].blocks[t.row];
    w->row_end = t.of_frames ? &l->frames[t.row] : &l->blocks[t.row];
    TALLY_BY(w->task, rows_by_helpers, w != m->workers[0]);
    return true;
}

/* How many cells of the row come before the next live one, after those that are done. */
static int cells_before_live(const worker *w, turn t, int done) {
    int cells = cells_in_row(w->meeting);
    int x = t.of_frames ? next_live_downwards(&w->layer->live, t.row, cells - done)
                        : next_live_upwards(&w->layer->live, t.row, done + 1);
    return x < 0 ? cells : t.of_frames ? cells - x : x - 1;
}

/* Settles the next cells of the row, and then tells of them. */
static void take_steps(worker *w) {
    meeting *m = w->meeting;
    turn t = m->turns.at[w->turn];
    int cells = cells_in_row(m), done = w->settled, point[2];
    int ready = t.is_first ? cells : wait_for(w, w->turn - 1, done + 1);
    int64_t started = w->task->work;
    point[!m->along] = t.row;
    refresh_threshold(w);
    while (w->task->work - started < WORK_BETWEEN_NEWS) {
        int next = cells_before_live(w, t, done);
        if ((done = MIN(next, ready)) == ready)
            break;
        point[m->along] = t.of_frames ? cells - done : done + 1;
        visit_cell(w, t.of_frames, point);
        done++;
    }
    if (w->task->work > started)
        m->work += w->task->work - started;
    atomic_store_explicit(&m->settled[w->turn].cells, done, memory_order_release);
    task_spend(w->task, STEP_WORK);
    w->settled = done;
    w->turn = done == cells ? NO_TURN : w->turn;
}

/* A row that others may be waiting on is not left half done. */
static bool may_pause(const worker *w) {
    return w->turn == NO_TURN ||
           (w == w->meeting->workers[0] && w->meeting->next_turn == w->turn + 1);
}

/* Tells whether it has stopped for the work, and not for lack of rows. */
static bool take_turns(worker *w, int64_t work) {
    for (int64_t started = w->task->work; w->task->work - started < work || !may_pause(w);) {
        if (w->turn == NO_TURN && !start_turn(w))
            return false;
        take_steps(w);
    }
    return true;
}

bool meeting_run(meeting *m, int64_t work) {
    m->is_paused = false;
    if (take_turns(m->workers[0], work)) {
        m->is_paused = m->workers[0]->turn != NO_TURN;
        return false;
    }
    wait_for(m->workers[0], (int)m->turns.count - 1, cells_in_row(m));
    return true;
}

typedef struct {
    worker *worker;
    int64_t work;
    bool has_more;
} visit;

static void help(void *argument) {
    visit *v = argument;
    if (!v->worker->row_jobs)
        start_worker(v->worker);
    v->has_more = take_turns(v->worker, v->work);
}

static bool take_part(void *pass, task *t, int number, int64_t work) {
    meeting *m = pass;
    /* A helper that was stopped left a cell half settled, and could not go on from there. */
    if (m->failure)
        return false;
    visit v = {m->workers[number], work};
    task *owner = v.worker->task;
    enter(v.worker, t);
    int stop = task_guard(t, help, &v, &m->is_abandoned, NO_LIMIT);
    enter(v.worker, owner);
    /* Its row stays unsettled, so the owner comes to wait for it, and leaves for the same cause. */
    if (stop)
        m->failure = stop;
    return v.has_more;
}

static void abandon(void *pass) {
    ((meeting *)pass)->is_abandoned = true;
}

chore meeting_as_chore(meeting *m) {
    return (chore){take_part, abandon, m};
}

void meeting_raise(meeting *m, int64_t threshold) {
    m->threshold = threshold;
}

int64_t meeting_work(const meeting *m) {
    return m->work;
}
