/* QEMU's micro:bit. The inputs of a run go at 64K, so a program that runs must end below that. */
MEMORY
{
  FLASH : ORIGIN = 0x00000000, LENGTH = 256K
  RAM   : ORIGIN = 0x20000000, LENGTH = 16K
}
