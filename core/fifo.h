/* First in, first out, linked through the items. A queue is any struct with a `head` and a `tail`,
 * and zeroed is empty. To take the head out, make its link the head. */
#ifndef CORE_FIFO_H
#define CORE_FIFO_H

#include <stddef.h>

/* `link` names the item's field that points to the next. */
#define FIFO_PUSH(queue, item, link)                                                               \
    do {                                                                                           \
        (item)->link = NULL;                                                                       \
        *((queue)->head ? &(queue)->tail->link : &(queue)->head) = (item);                         \
        (queue)->tail = (item);                                                                    \
    } while (0)

#endif
