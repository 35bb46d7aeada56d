/** Runs WQL and its peers on the same work, checks that they agree, and prints the ratios. */
@NullMarked
package org.wql.benchmark;

import org.jspecify.annotations.NullMarked;
