#include "core/map.h"

void map_grow(pool *p, map *m) {
    map grown = {.count = m->count, .capacity = MAX(2 * m->capacity, 64)};
    grown.slots = NEW(p, struct map_slot, grown.capacity);
    for (int64_t i = 0; i < m->capacity; i++) {
        if (m->slots[i].used)
            *map_probe(&grown, m->slots[i].key) = m->slots[i];
        task_spend(p->task, 10);
    }
    pool_free(p, m->slots);
    *m = grown;
}
