/* What is asked of one queue at a typical instant, which is time 0. Ages count back from it. */
#ifndef RISK_EVENT_H
#define RISK_EVENT_H

enum event_kind {
    EVENT_OVERFLOW, /* the buffer, whose size is `level`, is full and losing */
    EVENT_BACKLOG,  /* the backlog is above `level` */
    EVENT_WINDOW    /* the input of the last `length` was more than the queue can send in it */
};

struct rare_event {
    enum event_kind kind;
    int queue;
    double level, length;
};

#endif
