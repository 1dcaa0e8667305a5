#include "ledger/busy_periods.h"

#include <ssk/core/array.h>

static bool has_open_period(const ssk_busy_periods *queue)
{
    return queue->phase == SSK_QUEUE_BUSY || queue->phase == SSK_QUEUE_TURNING_OVER;
}

static void end_period(ssk_busy_periods *queue, int64_t now_ns)
{
    const double period_ns = (double)SSK_MAX(queue->filling_ns, now_ns - queue->phase_since_ns);
    queue->sum_ns += period_ns;
    queue->sum_of_squares += period_ns * period_ns;
    queue->filling_ns = 0;
}

void ssk_busy_periods_enqueue(ssk_busy_periods *queue, size_t limit, int64_t now_ns)
{
    const bool is_refused = queue->length >= limit;
    queue->length++;
    queue->longest = SSK_MAX(queue->longest, queue->length);
    if (queue->phase == SSK_QUEUE_IDLE && queue->length > queue->saturated_sources) {
        queue->phase = SSK_QUEUE_BUSY;
        queue->phase_since_ns = now_ns;
    }
    if (is_refused && queue->phase == SSK_QUEUE_TURNING_OVER) {
        queue->turnover_left++;
    } else if (is_refused && queue->phase == SSK_QUEUE_BUSY) {
        queue->phase = SSK_QUEUE_TURNING_OVER;
        queue->filling_ns = now_ns - queue->phase_since_ns;
        queue->phase_since_ns = now_ns;
        queue->turnover_left = queue->length;
    }
}

void ssk_busy_periods_dequeue(ssk_busy_periods *queue, int64_t now_ns)
{
    queue->length -= queue->length > 0;
    if (queue->length <= queue->saturated_sources) {
        if (has_open_period(queue)) {
            end_period(queue, now_ns);
        }
        queue->phase = SSK_QUEUE_IDLE;
    } else if (queue->phase == SSK_QUEUE_TURNING_OVER && --queue->turnover_left == 0) {
        end_period(queue, now_ns);
        queue->phase = SSK_QUEUE_OVERLOADED;
    }
}

double ssk_busy_periods_mean_s(const ssk_busy_periods *queue, int64_t end_ns)
{
    ssk_busy_periods ended = *queue;
    if (has_open_period(queue)) {
        end_period(&ended, end_ns);
    }
    return ended.sum_ns > 0 ? ended.sum_of_squares / ended.sum_ns / 1e9 : 0;
}

double ssk_busy_periods_overflow(const ssk_busy_periods *queue, size_t limit)
{
    const double swing =
        SSK_MAX(queue->longest, queue->saturated_sources) - queue->saturated_sources;
    const bool is_overloaded =
        queue->phase == SSK_QUEUE_TURNING_OVER || queue->phase == SSK_QUEUE_OVERLOADED;
    return is_overloaded ? 0 : swing / 2 * SSK_MIN(swing / (double)limit, 1);
}
