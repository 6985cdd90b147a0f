/* The nRF51822-QFAA of a micro:bit v1. The last two pages of its flash hold the calibration. */
MEMORY
{
  FLASH : ORIGIN = 0x00000000, LENGTH = 254K
  RAM   : ORIGIN = 0x20000000, LENGTH = 16K
}
