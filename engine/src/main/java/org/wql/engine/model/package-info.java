/** Workflows and records as they are stored: immutable, and as the user drew them. */
@NullMarked
package org.wql.engine.model;

import org.jspecify.annotations.NullMarked;
