/* The binary heap of Dijkstra's algorithm. A node whose distance falls is pushed again, and the
 * caller skips the stale entry, so there must be room for one entry for each arc and node. */
#ifndef SUPPORT_CONTAINERS_NODE_HEAP_H
#define SUPPORT_CONTAINERS_NODE_HEAP_H

struct node_distance {
    double distance;
    int node;
};

struct node_heap {
    struct node_distance *items; /* the nearest first */
    int count;
};

static inline void node_heap_push(struct node_heap *heap, int node, double distance) {
    int at = heap->count++;
    for (; at > 0 && heap->items[(at - 1) / 2].distance > distance; at = (at - 1) / 2)
        heap->items[at] = heap->items[(at - 1) / 2];
    heap->items[at] = (struct node_distance){distance, node};
}

static inline struct node_distance node_heap_pop(struct node_heap *heap) {
    struct node_distance *items = heap->items;
    struct node_distance nearest = items[0], last = items[--heap->count];
    int at = 0;
    /* items[count] is still `last`, so the second child may be read without a test. */
    for (int child = 1; child < heap->count; child = 2 * at + 1) {
        child += items[child + 1].distance < items[child].distance;
        if (items[child].distance >= last.distance)
            break;
        items[at] = items[child];
        at = child;
    }
    items[at] = last;
    return nearest;
}

#endif
