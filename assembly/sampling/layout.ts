// How a program lies in memory. One array holds the constants and then the registers; an operand is an offset in it.

/** The values in a register. A dozen registers stay in the first-level cache. */
export const BLOCK = 256;
/** Vector loops take this many values a turn, so a constant is stored this many times. */
export const TURN = 8;
/** An instruction is an operation, its target and four operands. */
export const INSTRUCTION = 6;
/** The generators that advance side by side. */
export const LANES = 8;
/** Four words for each lane, word by word, and then the four of the spare generator. */
export const GENERATOR_WORDS = 4 * LANES + 4;
