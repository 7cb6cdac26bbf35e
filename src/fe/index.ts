export { buildMesh, type MeshData, type MeshSpec } from './mesh/index.js';
export { analyzeStructure, type FeFields, fe, type StructureResult } from './model.js';
export type { FeDetails, FeElements, FeStresses } from './results/details.js';
