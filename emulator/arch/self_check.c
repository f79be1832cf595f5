/* Self-check digits. The digit is what brings the weighted sum up to a multiple of the modulus. */
#include "emulator/arch/self_check.h"

static guint digit_sum(guint number)
{
    guint sum = 0;
    for (; number > 0; number /= 10)
        sum += number % 10;
    return sum;
}

int self_check_digit(const guint8 *digits, guint count, guint modulus, const guint8 *weights,
                     guint weight_count, gboolean add_digits)
{
    /* The rule is read from the partition, where a patch can leave anything. */
    if (modulus == 0 || weight_count == 0)
        return -1;
    guint sum = 0;
    for (guint i = 0; i < count; i++) {
        guint product = (digits[count - 1 - i] & 0xFU) * weights[i % weight_count];
        sum += add_digits ? digit_sum(product) : product;
    }
    guint digit = (modulus - sum % modulus) % modulus;
    return digit > 9 ? -1 : (int)digit;
}
