package dev.ogive;

/** The size of one level. Flushes write to level 0, and data settles in the last. */
public record LevelStats(int level, int tables, long fileBytes) {}
