/**
 * Learns from records: a log's directly-follows workflow, its history, and times and probabilities.
 */
@NullMarked
package org.wql.engine.mining;

import org.jspecify.annotations.NullMarked;
