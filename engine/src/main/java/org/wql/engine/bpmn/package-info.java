/** How a BPMN diagram runs: unfolded into regions where its concurrency nests, else with tokens. */
@NullMarked
package org.wql.engine.bpmn;

import org.jspecify.annotations.NullMarked;
