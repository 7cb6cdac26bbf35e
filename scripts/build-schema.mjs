// Writes the JSON Schema of study files, for editors, from the schemas that validate them.
import { writeFileSync } from 'node:fs';
import { toJsonSchema } from '@valibot/to-json-schema';
import * as v from 'valibot';
import { nodeCatalogs } from '../dist/lib/src/node/catalogs.js';
import { fullSchemaOf, kindsOf } from '../dist/lib/src/study/run-study.js';

// Checks that JSON Schema cannot express are left to `gzero check`.
const schema = toJsonSchema(v.union(kindsOf(nodeCatalogs).map(fullSchemaOf)), {
  errorMode: 'ignore',
  typeMode: 'input',
});
writeFileSync('dist/study.schema.json', JSON.stringify({ title: 'A gzero study', ...schema }));
