/**
 * What learned filters need from a running store: samples of its look-ups, and their real rates.
 */
@NullMarked
package dev.ogive.internal.misses;

import org.jspecify.annotations.NullMarked;
