declare const FILES: { build: string; page: string[]; runtime: string[]; rare: string[] };
