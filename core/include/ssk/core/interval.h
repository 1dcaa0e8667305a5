/* An estimate with its 95 % confidence interval. */
#ifndef SSK_CORE_INTERVAL_H
#define SSK_CORE_INTERVAL_H

typedef struct ssk_interval {
    double value;
    double low;
    double high;
} ssk_interval;

#endif
