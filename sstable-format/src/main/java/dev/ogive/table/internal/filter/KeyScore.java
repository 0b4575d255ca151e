package dev.ogive.table.internal.filter;

/**
 * A learned filter's view of one key.
 *
 * @param score from 0 to just under 1
 * @param regionRate the share of absent keys with this score that pass
 */
public record KeyScore(double score, double regionRate) {}
