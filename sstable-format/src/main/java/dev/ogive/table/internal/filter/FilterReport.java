package dev.ogive.table.internal.filter;

/**
 * What a table's writer chose, and why.
 *
 * @param kind the filter's name, such as "bloom"
 * @param reason why it won over the other candidates
 * @param expectedRate the share of absent keys expected to pass
 * @param modelBytes the part of the filter's memory that its model takes; 0 without one
 */
public record FilterReport(String kind, String reason, double expectedRate, long modelBytes) {}
