/* Prints numbers with no C library: on this machine, on an ATmega328P under simavr, and on a
 * Cortex-M0 under QEMU. The program defines run(). */
#include <stdint.h>

static void run(void);

#if defined(__AVR__)
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>

static void put(char letter)
{
    /* simavr sleeps whenever the port's status is polled, so wait out the character instead. */
    UDR0 = (uint8_t)letter;
    __builtin_avr_delay_cycles(200);
}

int main(void)
{
    UCSR0B = 1 << TXEN0;
    run();
    cli();
    sleep_mode();
    return 0;
}
#elif defined(__ARM_ARCH_6M__)
static void semihost(uint32_t operation, uintptr_t argument)
{
    register uint32_t r0 __asm__("r0") = operation;
    register uintptr_t r1 __asm__("r1") = argument;

    __asm__ __volatile__("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
}

static void put(char letter)
{
    semihost(0x03, (uintptr_t)&letter);
}

static void reset(void)
{
    run();
    semihost(0x18, 0x20026); /* the application has ended */
}

static void fault(void)
{
    semihost(0x18, 0x20023); /* a run-time error, such as an unaligned read */
}

__attribute__((section(".vectors"), used))
static void (*const vectors[])(void) = {(void (*)(void))0x20004000, reset, fault, fault};
#else
#include <stdio.h>
#define put putchar

int main(void)
{
    run();
    return 0;
}
#endif

/* A row is a letter, and then numbers in hexadecimal. */
static void number(uint32_t value)
{
    int shift = 28;

    put(' ');
    while (shift && !(value >> shift))
        shift -= 4;
    for (; shift >= 0; shift -= 4) {
        int digit = (int)(value >> shift & 15);

        put((char)(digit < 10 ? '0' + digit : 'a' - 10 + digit));
    }
}

static void end_row(void)
{
    put(';');
    put('\n');
}
