/* Section 5.5, third part: from a packing's tree of cuts to coordinates. */
#include "thesis/functionsG2KP.h"

void recoverPositions(pool *p, const Packing *root, Rectangles rects, RectPositions *positions) {
    int32_t *wanted = COPY(p, root->pack, rects.count);
    LIST(Node) nodes = {0};
    PUSH(p, nodes, (Node){root, 0, 0});
    while (nodes.count) {
        Node node = POP(nodes);
        const Packing *f = node.p;
        task_spend(p->task, 20 + rects.count);
        if (f->direction != '0') {
            /* Offsets are absolute, so any depth of earlier cuts is accounted for. */
            PUSH(p, nodes,
                 (Node){f->q, node.x + (f->direction == 'W' ? f->cut : 0),
                        node.y + (f->direction == 'H' ? f->cut : 0)});
            PUSH(p, nodes, (Node){f->k, node.x, node.y});
            continue;
        }
        int64_t type = 0;
        while (!f->pack[type])
            type++;
        /* Sums are capped, so the tree may have more leaves of a type than the packing counts. */
        if (wanted[type]-- > 0)
            PUSH(p, *positions, (RectPosition){rects.at[type].index, node.x, node.y, 0});
        else
            TALLY(p->task, surplus_dropped);
    }
    pool_free(p, wanted);
    pool_free(p, nodes.at);
}
