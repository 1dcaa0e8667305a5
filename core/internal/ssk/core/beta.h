/* The central 95 % of the beta distribution, from which all intervals follow. */
#ifndef SSK_CORE_BETA_H
#define SSK_CORE_BETA_H

#include <ssk/core/api.h>

SSK_BEGIN_DECLS

/* The 97.5 % point of the standard normal distribution. */
#define SSK_NORMAL_975 1.959963984540054

/* The 2.5 % and the 97.5 % point of Beta(a, b), for a and b above 0. */
double ssk_beta_low(double a, double b);
double ssk_beta_high(double a, double b);

/* The 97.5 % point of Student's t, with so many degrees of freedom. */
double ssk_student_975(double freedom);

SSK_END_DECLS
#endif
