/* The controller, the dies, the channels and the link are each a queue, whose wait follows from how
 * busy it is. A closed loop runs at the rate that Little's law then allows. Times are in ns. */
#include "app/fit/estimate.h"

#include <math.h>

#define TAIL 0.01         /* the share of requests beyond the percentile */
#define LOG_TAIL 4.605    /* -ln TAIL */
#define NORMAL_TAIL 2.326 /* standard deviations to it */
#define DRAM_TIME 1e3     /* of a write */
#define KEPT_FREE 0.015   /* of the flash: GC's threshold and the open superblocks */
#define FULLEST 0.9999    /* a queue at 1 has no mean */
#define STEADY_BURST 1.5  /* program units that leave the buffer together, without segments */

/* A time that is not always the same. */
typedef struct {
    double mean;
    double tail_squared; /* of the percentile less the mean; those of a sum add up, roughly */
} Delay;

/* What a read asks of the flash: `dies` jobs side by side, each of so much sensing and moving. */
typedef struct {
    double dies;
    double senses; /* in a job */
    double sensing;
    double moving;
} ReadWork;

/* What a write asks of it in the long run, in time on one die. */
typedef struct {
    double amplification;
    double programming;
    double loading; /* of programs' data, which holds the channel too */
    double sensing; /* for GC and read-modify-writes */
    double unloading;
} WriteWork;

typedef struct {
    const double *values; /* the drive's */
    const Givens *givens;
    const Point *point;
    double dies;
    double program_bytes;
    double byte_ns;    /* on a channel */
    double population; /* of requests within the drive, in a closed loop */
    double others;     /* the share of them that a request can meet */
    double controller; /* for a request, on average */
    double link;
    double flash; /* the time between requests at which the dies or the channels saturate */
    ReadWork read;
    WriteWork write;
} Network;

static double square(double x) {
    return x * x;
}

static Delay sum(Delay a, Delay b) {
    return (Delay){a.mean + b.mean, a.tail_squared + b.tail_squared};
}

/* Of `count` things that fall at random in `places`, the number of places taken. */
static double places_taken(double count, double places) {
    return count <= 1 ? 1 : places * (1 - pow(1 - 1 / places, count));
}

/* The greater, and a little more where the two are close: each then holds the other up. */
static double joint_limit(double a, double b) {
    const double most = fmax(a, b);
    return most > 0 ? most * sqrt(sqrt(sqrt(1 + square(square(square(fmin(a, b) / most)))))) : 0;
}

static ReadWork read_work(const Network *net) {
    const double bytes = (double)net->point->block_bytes;
    const double run = net->point->state == STATE_STEADY ? net->values[KNOB_UNIT] : HUGE_VAL;
    const double together = fmin(fmin(bytes, run), net->program_bytes);
    const double pieces = bytes / together;
    const double dies = isfinite(run) ? places_taken(pieces, net->dies) : fmin(pieces, net->dies);
    const double row = net->values[KNOB_PLANES] * net->givens->page_bytes;
    const double senses = pieces / dies * ceil(together / row);
    return (ReadWork){dies, senses, senses * net->values[KNOB_T_R],
                      fmax(bytes, 4096) / dies * net->byte_ns};
}

/* FIFO's victims keep the share v = exp(-room (1 - v)), where room is the flash over the data. */
static double valid_share(double room) {
    double valid = 0;
    for (int step = 0; step < 9; step++) {
        const double next = exp(-room * (1 - valid));
        valid -= (valid - next) / (1 - room * next);
    }
    return valid;
}

static WriteWork write_work(const Network *net) {
    const Point *const point = net->point;
    const double *const values = net->values;
    const double unit = values[KNOB_UNIT];
    const double page = net->givens->page_bytes;
    const double parity = net->givens->parity > 0 ? 1 + 1 / net->givens->parity : 1;
    const double room = (1 - KEPT_FREE) / parity / (1 - values[KNOB_OVERPROVIDE]);
    const double valid =
        point_collects(point) ? valid_share(fmax(room / point->used_share, 1.01)) : 0;
    const double bytes = (double)point->block_bytes;
    const double stored = point->is_sequential ? bytes : fmax(bytes, unit);
    const double merged = stored > bytes && point->state != STATE_FRESH ? unit : 0;
    const double passed = stored / (1 - valid); /* of victims, and so also programmed */
    const double row = values[KNOB_PLANES] * page;
    const double rows_read = passed / row * (1 - pow(1 - valid, fmax(row / unit, 1)));
    const double t_prog = net->givens->has_cache && point_is_cached(point)
                              ? values[KNOB_PROGRAM_PAGES] * values[KNOB_T_PROG_SLC]
                              : values[KNOB_T_PROG];
    return (WriteWork){.amplification = parity * passed / bytes,
                       .programming = parity * passed / net->program_bytes * t_prog,
                       .loading = parity * passed * net->byte_ns,
                       .sensing = (rows_read + ceil(merged / row)) * values[KNOB_T_R],
                       .unloading = (passed * valid + merged) * net->byte_ns};
}

static double suspension(const Network *net) {
    const double t_prog = net->values[KNOB_T_PROG];
    return net->givens->suspends ? fmin(net->values[KNOB_T_SUSPEND], t_prog / 2) : t_prog / 2;
}

static double flash_limit(const Network *net) {
    const double reads = net->point->read_share;
    const ReadWork *const read = &net->read;
    const WriteWork *const write = &net->write;
    const double moving =
        reads * read->dies * read->moving + (1 - reads) * (write->loading + write->unloading);
    const double programming = (1 - reads) * write->programming;
    const double on_dies =
        moving + programming + reads * read->dies * read->sensing + (1 - reads) * write->sensing;
    const double suspending =
        net->givens->suspends ? reads * read->dies * suspension(net) * programming / on_dies : 0;
    /* Requests in order reach only the dies that their bytes cover. */
    const double covered = net->point->is_sequential && reads == 1
                               ? 1 + (net->population - 1 / read->dies) *
                                         (double)net->point->block_bytes / net->program_bytes
                               : HUGE_VAL;
    return joint_limit((on_dies + suspending) / fmin(net->dies, covered),
                       moving / fmin(net->values[KNOB_CHANNELS], covered));
}

static double command_ns(const Network *net, KnobId own) {
    const double *const values = net->values;
    return values[own] + ceil((double)net->point->block_bytes / values[KNOB_UNIT]) *
                             values[KNOB_T_CONTROLLER_UNIT];
}

static Network network_of(const Drive *drive, const Givens *givens, const Point *point) {
    const double *const values = drive->values;
    const double dies = values[KNOB_CHIPS] * givens->chip_dies;
    const double slots = values[KNOB_QUEUE_LENGTH] > 0 ? values[KNOB_QUEUE_LENGTH] : MOST_DEPTH;
    Network net = {.values = values,
                   .givens = givens,
                   .point = point,
                   .dies = dies,
                   .program_bytes = drive_round_bytes(drive, givens) / dies,
                   .byte_ns = 1e9 / fmax(values[KNOB_CHANNEL_RATE], knobs[KNOB_CHANNEL_RATE].least),
                   .population = point->depth ? fmin(point->depth, slots) : slots};
    net.others = 1 - 1 / net.population;
    net.controller = point->read_share * command_ns(&net, KNOB_T_CONTROLLER_READ) +
                     (1 - point->read_share) * command_ns(&net, KNOB_T_CONTROLLER_WRITE);
    net.link =
        values[KNOB_LINK_RATE] > 0 ? (double)point->block_bytes * 1e9 / values[KNOB_LINK_RATE] : 0;
    net.read = read_work(&net);
    net.write = point_writes(point) ? write_work(&net) : (WriteWork){.amplification = 1};
    net.flash = flash_limit(&net);
    return net;
}

/* Pollaczek and Khinchine's wait, where `unevenness` is the mean of the squared coefficients of
 * variation of the arrivals and the service. In a closed loop it has an end. */
static Delay queue_wait(const Network *net, double service, double busy, double unevenness) {
    const double met = fmin(busy, FULLEST) * net->others;
    const double scale = service * unevenness / (1 - met);
    const double mean = met * scale;
    if (met <= TAIL) {
        return (Delay){mean, 0};
    }
    const double far = fmax(fmin(2 * unevenness, 1) * service * (1 - TAIL / met),
                            scale * log(met / TAIL) * fmin(0.6 + met, 1));
    return (Delay){mean, square(fmax(fmin(far, service * (net->population - 1)) - mean, 0))};
}

/* With probability `share`, the wait for the rest of something that takes `length`. */
static Delay rest_of(double share, double length) {
    const double mean = share * length / 2;
    return (Delay){mean, share > 2 * TAIL ? square(length * (1 - TAIL / share) - mean)
                                          : square(share / TAIL * length / 4)};
}

/* How a time with an exponential share varies; its mean is counted elsewhere. */
static Delay spread_of(double time, double spread) {
    return (Delay){0, square(time * spread * (LOG_TAIL - 1))};
}

/* The squared coefficient of variation of arrivals at a queue with this service. A closed loop of
 * fixed times keeps its requests evenly spaced. */
static double disorder(const Network *net, double service) {
    if (net->point->rate > 0) {
        return 1;
    }
    const double *const values = net->values;
    const double variance =
        square(values[KNOB_T_CONTROLLER_SPREAD] * net->controller) +
        (point_reads(net->point) && !net->point->is_sequential ? square(net->read.sensing / 2) : 0);
    return variance / (variance + square(service) + 1);
}

/* All but the request's own work in the controller. Rounds grow with the load, until they fill the
 * time that the commands leave. */
static Delay controller_wait(const Network *net, double rate) {
    const double *const values = net->values;
    const double reads = net->point->read_share;
    const double busy = fmin(rate * net->controller, FULLEST);
    const double drawn =
        values[KNOB_T_CONTROLLER_SPREAD] *
        (reads * values[KNOB_T_CONTROLLER_READ] + (1 - reads) * values[KNOB_T_CONTROLLER_WRITE]);
    const double arrivals = disorder(net, net->controller);
    const Delay queue = queue_wait(net, net->controller, busy,
                                   (arrivals + square(drawn / fmax(net->controller, 1))) / 2);
    const double round = values[KNOB_T_CONTROLLER_ROUND];
    const double crowded = fmin(rate * (net->controller + round), 1);
    const double rounds = round * net->others * fmax(arrivals, square(square(crowded))) *
                          (busy / (1 - busy) + fmin(rate * round, 1) / 2);
    return sum(queue, (Delay){round + rounds, square(fmin(rounds, 3 * (net->controller + round)))});
}

/* The share of the time in which a die has a program under way. */
static double programming_share(const Network *net, double rate) {
    const double writes = rate * (1 - net->point->read_share) / net->dies;
    return fmin(writes * (net->write.programming + net->write.loading), 1);
}

/* Once read_priority reads have interrupted a program, the next ones wait for its end. How far it
 * gets before that has about a log-logistic distribution. */
static Delay wait_for_program(const Network *net, double rate) {
    const double t_prog = net->values[KNOB_T_PROG];
    const double priority = net->givens->read_priority;
    const double reads = rate * net->point->read_share * net->read.dies / net->dies;
    const double left =
        fmax(1 - reads * (net->read.sensing + net->read.moving + suspension(net)), 0.2);
    const double blur = 0.55 / sqrt(priority * left);
    const double odds = pow(t_prog * reads / (priority * left), 1 / blur) + 1e-9;
    const double rest = -expm1(-blur * log1p(odds));
    return rest_of(programming_share(net, rate) * rest,
                   t_prog * fmin(2 * rest * (1 + 1 / odds), 1));
}

/* What a read meets of the programs and GC on its die and its channel. */
static Delay writes_in_the_way(const Network *net, double rate) {
    const WriteWork *const write = &net->write;
    const double *const values = net->values;
    const double each_die = rate * (1 - net->point->read_share) / net->dies;
    const double each_channel = each_die * net->dies / values[KNOB_CHANNELS];
    const double load = net->program_bytes * net->byte_ns;
    const double row = values[KNOB_PLANES] * net->givens->page_bytes;
    const double stopping = suspension(net);
    const double met = programming_share(net, rate);
    const double spread = net->givens->suspends ? values[KNOB_T_SUSPEND_SPREAD] : 0.3;
    const double far =
        met > TAIL ? stopping * ((1 - spread) * (1 - square(TAIL / met)) + spread * log(met / TAIL))
                   : 0;
    const Delay suspending = {met * stopping, square(fmax(far - met * stopping, 0))};
    const Delay collecting = rest_of(fmin(each_die * (write->sensing + write->unloading), 1),
                                     values[KNOB_T_R] + row * net->byte_ns);
    const Delay loading = rest_of(fmin(each_channel * write->loading, 1), load);
    const Delay late = net->givens->suspends ? wait_for_program(net, rate) : (Delay){0};
    return sum(sum(sum(suspending, late), collecting), sum(loading, loading));
}

static Delay flash_read(const Network *net, double rate) {
    const ReadWork *const read = &net->read;
    const double *const values = net->values;
    const double jobs = rate * net->point->read_share * read->dies;
    const double channels = values[KNOB_CHANNELS];
    const double chance = net->point->is_sequential ? 0.3 : 1;
    const double sharing = read->dies / places_taken(read->dies, channels);
    const double on_channel = fmin(jobs * read->moving / channels, FULLEST);
    const Delay channel =
        queue_wait(net, read->moving, on_channel * (1 - channels / net->dies), chance / 2);
    const double stopping =
        net->givens->suspends ? programming_share(net, rate) * suspension(net) : 0;
    const double service = read->sensing + read->moving + channel.mean + stopping;
    const double types = values[KNOB_T_R] * values[KNOB_PAGE_TYPES];
    const double variance =
        read->senses * (square(values[KNOB_T_R] * values[KNOB_T_R_SPREAD]) + 2 * square(types) / 3);
    const double busy = fmin(jobs * service / net->dies, rate * net->flash);
    Delay waits = queue_wait(net, service, busy, chance * (1 + variance / square(service)) / 2);
    waits = sum(waits, channel);
    if (point_writes(net->point)) {
        waits = sum(waits, writes_in_the_way(net, rate));
    }
    /* The request waits for the slowest of its dies. */
    waits.mean *= 1 + chance * log(read->dies) * (1 - busy / 2);
    const Delay own = {read->sensing + read->moving * sharing, square(types)};
    return sum(sum(waits, own), spread_of(values[KNOB_T_R], values[KNOB_T_R_SPREAD]));
}

/* Within the drive, and short of any wait for room in the buffer. */
static void latencies_at(const Network *net, double rate, Delay *latencies) {
    const double *const values = net->values;
    const Delay shared = sum(controller_wait(net, rate), (Delay){values[KNOB_T_COMMAND], 0});
    for (Op op = OP_READ; op <= OP_WRITE; op++) {
        const KnobId own = op == OP_READ ? KNOB_T_CONTROLLER_READ : KNOB_T_CONTROLLER_WRITE;
        const double share = op == OP_READ ? net->point->read_share : 1 - net->point->read_share;
        latencies[op] = (Delay){DRAM_TIME, 0};
        if (share == 0) {
            continue;
        }
        /* Writes reach the link as evenly as the controller lets them go. */
        const double spaced = op == OP_READ ? 1 : fmax(1 - net->controller / (net->link + 1), 0);
        const Delay link = queue_wait(net, net->link, rate * share * net->link,
                                      spaced * disorder(net, net->link) / 2);
        const Delay work = sum((Delay){command_ns(net, own) + net->link, 0},
                               spread_of(values[own], values[KNOB_T_CONTROLLER_SPREAD]));
        latencies[op] = sum(sum(shared, link),
                            sum(work, op == OP_READ ? flash_read(net, rate) : latencies[op]));
    }
}

static double mean_of(const Network *net, const Delay *latencies) {
    const double reads = net->point->read_share;
    return reads * latencies[OP_READ].mean + (1 - reads) * latencies[OP_WRITE].mean;
}

static double front_limit(const Network *net) {
    const double reads = net->point->read_share;
    return fmax(net->controller, net->link * fmax(reads, 1 - reads));
}

/* The logarithm of the requests that the rate would keep in the drive, over those that there are.
 */
static double crowding(const Network *net, double rate, Delay *latencies) {
    latencies_at(net, rate, latencies);
    return log(rate * mean_of(net, latencies) / net->population);
}

/* By false position with the Illinois rule. It leaves the latencies at that rate. */
static double closed_rate(const Network *net, double most, Delay *latencies) {
    double rates[2] = {0, most};
    double errors[2] = {0, crowding(net, most, latencies)};
    if (errors[1] <= 0) {
        return most;
    }
    rates[0] = most / exp(errors[1]);
    errors[0] = crowding(net, rates[0], latencies);
    double rate = rates[0];
    double error = errors[0];
    for (int step = 0, last = -1; step < 40 && fabs(error) > 1e-5; step++) {
        rate = rates[0] * pow(rates[1] / rates[0], errors[0] / (errors[0] - errors[1]));
        error = crowding(net, rate, latencies);
        const int side = error > 0;
        errors[!side] /= side == last ? 2 : 1;
        rates[side] = rate;
        errors[side] = error;
        last = side;
    }
    return rate;
}

/* A full buffer lets writes go in bursts, and those that span the gap between two are slow. */
static double burst_tail(const Network *net, double rate, double unhindered) {
    const double bytes = (double)net->point->block_bytes;
    const double burst = hypot(net->values[KNOB_SEGMENT], STEADY_BURST * net->program_bytes);
    const double gap = burst / (bytes * rate * (1 - net->point->read_share));
    const double spanning = net->population * bytes / burst;
    const double spread =
        net->values[KNOB_SEGMENT_SPREAD] * square(net->values[KNOB_SEGMENT] / burst);
    const double fixed = (1 - fmin(spanning, 1) / 3) / (1 + square(square(TAIL / spanning)));
    const double drawn = log(1 + square(fmin(spanning, 1) / TAIL)) / 2 - fmin(spanning, 1);
    const double summed = NORMAL_TAIL * spread * sqrt(spanning);
    return gap * (1 - rate / unhindered) *
           hypot((1 - spread) * fixed + spread * fmax(drawn, 0), summed);
}

/* The requests that the queues do not account for wait at whatever is saturated. */
static void add_backlog(const Network *net, double rate, Delay *latencies) {
    const Point *const point = net->point;
    const double mean = mean_of(net, latencies);
    const double backlog = fmax(net->population / rate - mean, 0);
    const double for_slot = (point->depth - net->population) / rate;
    const bool is_buffer_full = point_writes(point) && net->flash > front_limit(net);
    if (is_buffer_full && backlog > 0) {
        const double unhindered = fmin(net->population / mean, 1 / front_limit(net));
        latencies[OP_WRITE] =
            sum(latencies[OP_WRITE], (Delay){backlog / (1 - point->read_share),
                                             square(burst_tail(net, rate, unhindered))});
    }
    for (Op op = OP_READ; op <= OP_WRITE; op++) {
        const double wait = for_slot + (is_buffer_full ? 0 : backlog);
        const double drawn = net->values[KNOB_T_CONTROLLER_SPREAD] * net->controller;
        latencies[op] =
            sum(latencies[op], (Delay){wait, square(NORMAL_TAIL * drawn) * wait * rate});
    }
}

void estimate(const Drive *drive, const Givens *givens, const Point *point, double *metrics) {
    const Network net = network_of(drive, givens, point);
    const double offered = point->rate > 0 ? point->rate / 1e9 : HUGE_VAL;
    double rate = fmin(offered, FULLEST / fmax(front_limit(&net), net.flash));
    Delay latencies[2];
    if (point->depth) {
        rate = closed_rate(&net, rate, latencies);
    } else {
        latencies_at(&net, rate, latencies);
    }
    if (point->depth && rate < offered) {
        add_backlog(&net, rate, latencies);
    }
    metrics[METRIC_IOPS] = rate * 1e9;
    for (Op op = OP_READ; op <= OP_WRITE; op++) {
        metrics[METRIC_READ_MEAN + op] = latencies[op].mean / 1e3;
        metrics[METRIC_READ_P99 + op] =
            (latencies[op].mean + sqrt(latencies[op].tail_squared)) / 1e3;
    }
    metrics[METRIC_AMPLIFICATION] = net.write.amplification;
}
