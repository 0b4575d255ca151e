/** The files of a store's directory, and the manifest that says which are live. */
@NullMarked
package dev.ogive.internal.manifest;

import org.jspecify.annotations.NullMarked;
