/** Process types: what their workflows remember of maps and roles, and who may do what next. */
@NullMarked
package org.wql.engine.process;

import org.jspecify.annotations.NullMarked;
