// A dam's section, opened once in the general finite-element code and then given one dam after another.
import { type Analysis, openAnalysis } from '../fe/analysis.js';
import type { ValueOf } from '../fe/mesh/mesh.js';
import type { ModelContext } from '../model/model.js';
import type { Dam } from './dam.js';
import type { DamGrid } from './grid.js';
import type { CfrdSpec } from './schema.js';
import { DamSection } from './section.js';
import { type Bind, DamStructure, type StructureOptions } from './structure.js';

/** The dam at the means; and the same with NaN for all that varies from point to point. */
export interface DamFamily {
  readonly nominal: Dam;
  readonly constants: Dam;
}

export interface MeshedDam {
  readonly section: DamSection;
  readonly structure: DamStructure;
  readonly analysis: Analysis;
  /** Makes this the present dam. Returns the reader of its numbers, for the analysis. */
  take(dam: Dam): ValueOf;
  coordinatesOf(dam: Dam): Float64Array;
}

export async function meshDam(
  spec: CfrdSpec,
  grid: DamGrid,
  { nominal, constants }: DamFamily,
  options: StructureOptions,
  context: ModelContext,
): Promise<MeshedDam> {
  const section = new DamSection(grid, { plinth: spec.plinth !== false, welded: spec.joints === 'welded' });
  // A number that varies goes into the structure as a stand-in formula: the index of the function that selects it.
  const selectors: ((dam: Dam) => number)[] = [];
  const bind: Bind = (select) =>
    Number.isNaN(select(constants)) ? String(selectors.push(select) - 1) : select(nominal);
  const structure = new DamStructure(spec, section, bind, options);
  const structureContext: ModelContext = {
    run: context.run,
    files: context.files,
    place: () => context.place(),
    parameter: (value) =>
      typeof value === 'number'
        ? { column: -1, nominal: value }
        : { column: Number(value), nominal: selectors[Number(value)](nominal) },
  };

  const coordinatesOf = (dam: Dam): Float64Array => {
    const coordinates = new Float64Array(2 * section.nodeCount);
    section.place(dam, coordinates);
    return coordinates;
  };
  let present = nominal;
  const analysis = await openAnalysis(structure.input, structureContext, {
    coordinates: coordinatesOf(nominal),
    elementGroups: new Map(),
    edgeGroups: new Map(),
    nodeGroups: new Map(),
    moves: coordinatesOf(constants).some(Number.isNaN),
    place: (_, coordinates) => void section.place(present, coordinates),
  });
  const take = (dam: Dam): ValueOf => {
    present = dam;
    return ({ column, nominal: value }) => (column < 0 ? value : selectors[column](dam));
  };
  return { section, structure, analysis, take, coordinatesOf };
}
