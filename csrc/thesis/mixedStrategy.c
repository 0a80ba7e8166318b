#include "thesis/mixedStrategy.h"

static void openShelf(pool *p, Bin *bin, Sheet sheet, bool vertical, const Rectangle *r) {
    length width = vertical ? r->width : bin->residualWidth;
    length height = vertical ? bin->residualHeight : r->height;
    PUSH(p, bin->shelves,
         (Shelf){width, height, width, height, sheet.width - bin->residualWidth,
                 sheet.height - bin->residualHeight});
    if (vertical)
        bin->residualWidth -= width;
    else
        bin->residualHeight -= height;
}

bool placeOnShelves(pool *p, Bin *bin, Sheet sheet, bool firstVertical, const Rectangle *r,
                    RectPosition *position) {
    int64_t s = 0;
    while (s < bin->shelves.count && (r->width > bin->shelves.at[s].residualWidth ||
                                      r->height > bin->shelves.at[s].residualHeight))
        s++;
    task_spend(p->task, 10 + 2 * s);
    bool vertical = (s % 2 == 0) == firstVertical;
    if (s == bin->shelves.count) {
        if (r->width > bin->residualWidth || r->height > bin->residualHeight)
            return false;
        openShelf(p, bin, sheet, vertical, r);
    }
    Shelf *shelf = &bin->shelves.at[s];
    *position = (RectPosition){r->index, shelf->x, shelf->y, 0};
    if (vertical) {
        shelf->y += r->height;
        shelf->residualHeight -= r->height;
    } else {
        shelf->x += r->width;
        shelf->residualWidth -= r->width;
    }
    return true;
}
