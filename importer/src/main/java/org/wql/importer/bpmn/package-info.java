/** BPMN 2.0 diagrams and their simulation parameters, read into workflows as they were drawn. */
@NullMarked
package org.wql.importer.bpmn;

import org.jspecify.annotations.NullMarked;
