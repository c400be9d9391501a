/* The micro:bit's flash and RAM. QEMU starts with the RAM cleared, and nothing fills in .data. */
SECTIONS
{
    .text 0 : { KEEP(*(.vectors)) *(.text*) *(.rodata*) }
    .bss 0x20000000 (NOLOAD) : { *(.bss*) }
    /DISCARD/ : { *(.data*) *(.ARM.exidx*) }
}
