/**
 * The statements that change records and workflows. Each checks everything before it stores
 * anything.
 */
@NullMarked
package org.wql.engine.edit;

import org.jspecify.annotations.NullMarked;
