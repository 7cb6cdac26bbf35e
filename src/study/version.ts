/** The same as in package.json. */
export const VERSION = '0.1.0';

/** Of study files and results. It rises only with a migration from every earlier one. */
export const FORMAT_VERSION = 1;
