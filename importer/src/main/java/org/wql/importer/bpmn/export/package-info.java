/** Any workflow as a BPMN 2.0 diagram with a layout, and its parameters as a Prosimos file. */
@NullMarked
package org.wql.importer.bpmn.export;

import org.jspecify.annotations.NullMarked;
