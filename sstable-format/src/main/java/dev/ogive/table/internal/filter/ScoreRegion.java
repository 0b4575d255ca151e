package dev.ogive.table.internal.filter;

/**
 * The scores from {@code fromScore} up to {@code toScore}, which share an overflow filter. One
 * model's regions run from 0 to 1; a very large table has several models, in key order.
 *
 * @param keys how many of the table's keys score here
 * @param rate the share of absent keys that score here and pass
 * @param memoryBytes what the overflow filter takes
 */
public record ScoreRegion(
    double fromScore, double toScore, int keys, double rate, long memoryBytes) {}
