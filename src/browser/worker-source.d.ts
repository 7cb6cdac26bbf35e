/** `worker.ts` with all that it imports, as text. The build writes it. */
export declare const source: string;
