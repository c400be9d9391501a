/* Sends stdout to an ATmega328P's serial port, which simavr shows, and ends the simulation. */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <stdio.h>

static int put(char letter, FILE *stream)
{
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = letter;
    /* simavr shows whole lines only. */
    return letter == ';' ? put('\n', stream) : 0;
}

static void open_console(void)
{
    UCSR0B = 1 << TXEN0;
    fdevopen(put, NULL);
}

static void halt(void)
{
    cli();
    sleep_mode();
}
