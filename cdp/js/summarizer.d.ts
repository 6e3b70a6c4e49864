/** Chrome's Summarizer API, as far as tabtui uses it. */
declare var Summarizer: undefined | {
  availability(): Promise<string>;
  create(options: { type: string; length: string; format: string; signal: AbortSignal }): Promise<{
    summarizeStreaming(text: string, options: { context: string }): AsyncIterable<string>;
  }>;
};
