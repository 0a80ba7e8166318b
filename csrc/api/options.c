#include "api/options.h"

#include <inttypes.h>
#include <string.h>

#include "core/problem.h"

typedef struct {
    const char *name;
    size_t offset;
    const char *initial;
    const char *words[4]; /* for a choice, its values; for a number, the word for `special` */
    int64_t special, least, most;
    int decimals;
    const char *help;
} option;

#define FIELD(name) #name, offsetof(settings, name)
#define DIAL_OPTION(name, value, low, high, reason)                                                \
    {"dial_" #name, offsetof(settings, dials[DIAL_##name]), #value, .least = low, .most = high},
#define MILLION 1000000

static const option options[] = {
    {FIELD(problem),
     "kp",
     {"kp", "bpp", "spp", "mkp"},
     .help = "kp: the most profit from one sheet (default); bpp: all items on the least stock; "
             "spp: all items on the shortest strip; mkp: the most profit from all the stock"},
    {FIELD(engine),
     "fast",
     {"fast", "thesis"},
     .help = "fast (default), or thesis: the algorithms of Di Pieri (2013)"},
    {FIELD(time_limit),
     "60",
     {"none"},
     NO_LIMIT,
     0,
     (int64_t)1000 * MILLION * MILLION,
     6,
     "seconds, or none to run to a proof (default 60)"},
    {FIELD(memory_limit),
     "auto",
     {"auto"},
     0,
     1,
     1000 * MILLION,
     .help = "MB for the search, or auto: half of what the process may use (default)"},
    {FIELD(work_limit),
     "none",
     {"none"},
     NO_LIMIT,
     0,
     G2P_MAX_TOTAL,
     .help = "steps of about a nanosecond, the same on every machine, or none (default)"},
    {FIELD(polish),
     "auto",
     {"auto"},
     POLISH_AUTO,
     0,
     (int64_t)MILLION * MILLION,
     6,
     "the most seconds for fewer stages and a larger offcut, within the time limit, or auto"},
    {FIELD(threads),
     "auto",
     {"auto"},
     0,
     1,
     4096,
     .help = "how many may be used, or auto: the usable cores (default)"},
    {FIELD(seed), "0", .most = INT64_MAX, .help = "of the random numbers (default 0)"},
    {FIELD(cutoff), "0", .most = G2P_MAX_TOTAL,
     .help = "kp: stop once no plan can have at least this profit (default 0)"},
    {FIELD(vector),
     "auto",
     {"auto", "portable"},
     .help = "auto: AVX2 where the processor has it (default); portable: never"},
    {FIELD(thesis_bound),
     "martello-toth",
     {"martello-toth", "exact"},
     .help = "the bound in Procedure Recursive: martello-toth (default), or exact 1D knapsack"},
    {FIELD(thesis_loops), "2000000", .most = 1000 * MILLION,
     .help = "outer loops of heuristicG2KP (default 2000000)"},
    {FIELD(strip_axis),
     "y",
     {"x", "y"},
     .help = "spp: the axis along which the stock's size is ignored and minimised (default y)"},
    {FIELD(strip_limit),
     "none",
     {"none"},
     G2P_MAX_LENGTH,
     1,
     G2P_MAX_LENGTH,
     .help = "spp: the longest that the strip may be, or none (default)"},
    {FIELD(pool), "1", .least = 1, .most = G2P_MAX_POOL,
     .help = "kp: how many plans to return, each with other counts of items (default 1)"},
    {FIELD(least_area),
     "auto",
     {"auto", "yes", "no"},
     .help =
         "bpp: of plans that cost the same, seek the least area of stock; yes keeps half of the "
         "time for it, and auto (default) takes what a proof leaves"},
    /* For the project's own tests; having no help, they are not listed and may change. */
    {FIELD(test_grid_points), "auto", {"auto"}, 0, 2, 4096},
    {FIELD(test_multipliers), "0", .most = 1000},
    {FIELD(test_no_heuristics), "0", .most = 1},
    {FIELD(test_node_lp), "0", .most = 2},
    {FIELD(test_only_heuristics), "0", .most = 1},
    {FIELD(test_only_staged), "0", .most = 1},
    {FIELD(test_relaxed_counts), "0", .most = 1},
    {FIELD(test_search), "auto", {"auto", "blocks", "middle"}},
    {FIELD(test_no_short_proofs), "0", .most = 1},
    {FIELD(test_weak_bounds), "0", .most = 2},
    DIALS(DIAL_OPTION)};

/* Digits with at most one point, whatever the locale; excess decimals are dropped. */
static bool parse_number(const char *text, int decimals, wide *out) {
    wide value = 0;
    bool any_digit = false, after_point = false;
    for (; *text; text++) {
        if (*text == '.' && decimals && !after_point) {
            after_point = true;
            continue;
        }
        if (*text < '0' || *text > '9' || value > INT64_MAX)
            return false;
        any_digit = true;
        if (!after_point || decimals-- > 0)
            value = 10 * value + (*text - '0');
    }
    for (; decimals > 0; decimals--)
        value *= 10;
    *out = value;
    return any_digit;
}

static int parse(const option *o, const char *text, int64_t *out, char *message) {
    bool is_choice = o->words[1];
    for (int i = 0; i < (int)COUNT_OF(o->words); i++)
        if (o->words[i] && strcmp(text, o->words[i]) == 0) {
            *out = is_choice ? i : o->special;
            return G2P_OK;
        }
    if (is_choice) {
        char choices[MESSAGE_SIZE] = "";
        for (size_t i = 0; i < COUNT_OF(o->words) && o->words[i]; i++)
            strcat(strcat(choices, i ? " or " : ""), o->words[i]);
        return fail_with(message, G2P_ERROR_ARGUMENT, "%s must be %s, not \"%.40s\"", o->name,
                         choices, text);
    }
    wide value;
    if (!parse_number(text, o->decimals, &value) || value < o->least || value > o->most)
        return fail_with(message, G2P_ERROR_ARGUMENT,
                         "%s must be a %s from %" PRId64 " to %" PRId64 "%s%s, not \"%.40s\"",
                         o->name, o->decimals ? "number" : "whole number", o->least,
                         o->decimals ? o->most / MILLION : o->most, o->words[0] ? " or " : "",
                         o->words[0] ? o->words[0] : "", text);
    *out = (int64_t)value;
    return G2P_OK;
}

static int64_t *field_of(settings *s, const option *o) {
    return (int64_t *)(void *)((char *)s + o->offset);
}

int options_set(settings *s, const char *name, const char *value, char *message) {
    for (const option *o = options; o < options + COUNT_OF(options); o++)
        if (strcmp(name, o->name) == 0)
            return parse(o, value, field_of(s, o), message);
    return fail_with(message, G2P_ERROR_ARGUMENT, "there is no option \"%.40s\"", name);
}

void options_reset(settings *s) {
    char message[MESSAGE_SIZE];
    for (const option *o = options; o < options + COUNT_OF(options); o++)
        parse(o, o->initial, field_of(s, o), message);
}

const char *g2p_option_help(int index) {
    return index >= 0 && (size_t)index < COUNT_OF(options) ? options[index].help : NULL;
}

const char *g2p_option_name(int index) {
    return g2p_option_help(index) ? options[index].name : NULL;
}
