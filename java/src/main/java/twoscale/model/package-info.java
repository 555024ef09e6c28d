/** The immutable description of a case: its mesh, regions, materials, supports, loads and steps. */
@Internal
@NullMarked
package twoscale.model;

import org.jspecify.annotations.NullMarked;
import twoscale.Internal;
