// Reads Gmsh's ASCII .msh format, versions 2.2 and 4.1, into nodes and elements with the names of their physical groups.
import { InputError } from '../../base/errors.js';
import { formatCount, formatValue } from '../../base/format.js';
import { MOST_NODES } from './mesh.js';

export interface GmshElement {
  readonly dimension: number;
  /** Gmsh's node tags. */
  readonly nodes: number[];
  readonly physicalTags: number[];
  readonly line: number;
}

export interface GmshFile {
  readonly nodes: Map<number, number[]>;
  readonly elements: GmshElement[];
  /** By dimension and physical tag, as in `2 7`. */
  readonly names: Map<string, string>;
}

/** Dimension and node count by Gmsh's element type: point, lines, triangles and quadrangles. */
const ELEMENT_TYPES: Record<number, [number, number]> = {
  15: [0, 1],
  1: [1, 2],
  8: [1, 3],
  2: [2, 3],
  9: [2, 6],
  3: [2, 4],
  16: [2, 8],
  10: [2, 9],
};
const VOLUME_TYPES = [4, 5, 6, 7, 11, 12, 13, 14, 17, 18, 19];

class Lines {
  /** Of the line last read, from 1. */
  number = 0;
  private readonly lines: string[];
  private readonly file: string;

  constructor(text: string, file: string) {
    this.lines = text.split(/\r\n?|\n/);
    this.file = file;
  }

  fault(reason: string): InputError {
    return new InputError(`${this.file}, line ${this.number}`, reason);
  }

  /** The next line that is not blank; undefined at the end. */
  next(): string | undefined {
    while (this.number < this.lines.length) {
      const line = this.lines[this.number++].trim();
      if (line) return line;
    }
    return undefined;
  }

  text(): string {
    const line = this.next();
    if (line === undefined) throw this.fault('the file ends inside a section; it may have been cut short');
    return line;
  }

  numbers(least: number): number[] {
    const line = this.text();
    const numbers = line.split(/\s+/).map(Number);
    if (numbers.length >= least && numbers.every(Number.isFinite)) return numbers;
    throw this.fault(`expected ${least === 1 ? 'a number' : `at least ${least} numbers`}, found ${formatValue(line)}`);
  }
}

class GmshReader implements GmshFile {
  readonly nodes = new Map<number, number[]>();
  readonly elements: GmshElement[] = [];
  readonly names = new Map<string, string>();
  private readonly entityTags = new Map<string, number[]>();
  private readonly lines: Lines;
  private version = 0;

  constructor(lines: Lines) {
    this.lines = lines;
    for (let line = lines.next(); line !== undefined; line = lines.next()) {
      if (!line.startsWith('$')) continue;
      if (line === '$NOD') throw lines.fault('expected version 2.2 or 4.1, found 1; save it with -format msh41');
      const end = `$End${line.slice(1)}`;
      if (!this.readSection(line)) while (lines.text() !== end);
      else if (lines.text() !== end) throw lines.fault(`expected ${end}; the section holds more than its count says`);
    }
    if (!this.version) throw lines.fault('found no $MeshFormat section; expected a Gmsh .msh file');
  }

  /** False for a section that says nothing about the mesh. */
  private readSection(title: string): boolean {
    const modern = this.version === 4;
    if (title === '$MeshFormat') this.readFormat();
    else if (title === '$PhysicalNames') this.readNames();
    else if (title === '$Entities' && modern) this.readEntities();
    else if (title === '$PartitionedEntities') throw this.lines.fault('the mesh is partitioned; save it in one piece');
    else if (title === '$Nodes' && modern) this.readNodeBlocks();
    else if (title === '$Elements' && modern) this.readElementBlocks();
    else if ((title === '$Nodes' || title === '$ParametricNodes') && this.version) this.readNodeList();
    else if (title === '$Elements' && this.version) this.readElementList();
    else return false;
    return true;
  }

  private readFormat(): void {
    const [version, binary] = this.lines.numbers(3);
    if (binary) throw this.lines.fault('the mesh is binary; save it as ASCII (Mesh.Binary = 0)');
    if (version !== 4.1 && Math.floor(version) !== 2) {
      throw this.lines.fault(`expected version 2.2 or 4.1, found ${version}; save it with -format msh41`);
    }
    this.version = Math.floor(version);
  }

  private readNames(): void {
    for (let left = this.lines.numbers(1)[0]; left > 0; left--) {
      const line = this.lines.text();
      const match = /^(\d)\s+(\d+)\s+"(.*)"$/.exec(line);
      if (!match) throw this.lines.fault(`expected a dimension, a tag and a quoted name, found ${formatValue(line)}`);
      if (match[3]) this.names.set(`${match[1]} ${match[2]}`, match[3]);
    }
  }

  private readEntities(): void {
    for (const [dimension, count] of this.lines.numbers(4).entries()) {
      // A point gives its place, and the others a bounding box, before their physical tags.
      const start = dimension === 0 ? 5 : 8;
      for (let left = count; left > 0; left--) {
        const row = this.lines.numbers(start);
        this.entityTags.set(`${dimension} ${row[0]}`, row.slice(start, start + row[start - 1]).map(Math.abs));
      }
    }
  }

  private checkCount(count: number): void {
    if (count > MOST_NODES)
      throw this.lines.fault(`has ${formatCount(count)} nodes; the limit is ${formatCount(MOST_NODES)}`);
  }

  private addNode(tag: number, position: number[]): void {
    if (this.nodes.has(tag)) throw this.lines.fault(`node ${tag} is given twice`);
    this.nodes.set(tag, position.slice(0, 3));
  }

  private readNodeList(): void {
    const [count] = this.lines.numbers(1);
    this.checkCount(count);
    for (let left = count; left > 0; left--) {
      const [tag, ...position] = this.lines.numbers(4);
      this.addNode(tag, position);
    }
  }

  private readNodeBlocks(): void {
    const [blocks, count] = this.lines.numbers(4);
    this.checkCount(count);
    for (let block = 0; block < blocks; block++) {
      const tags: number[] = [];
      for (let left = this.lines.numbers(4)[3]; left > 0; left--) tags.push(this.lines.numbers(1)[0]);
      for (const tag of tags) this.addNode(tag, this.lines.numbers(3));
    }
  }

  private addElement(type: number, nodes: number[], physicalTags: number[]): void {
    if (VOLUME_TYPES.includes(type))
      throw this.lines.fault('the mesh has volume elements; expected a plane mesh (gmsh -2)');
    if (!ELEMENT_TYPES[type]) {
      throw this.lines.fault(
        `Gmsh element type ${type} is not supported; use triangles or quadrangles of order 1 or 2`,
      );
    }
    const [dimension, count] = ELEMENT_TYPES[type];
    if (nodes.length !== count) throw this.lines.fault(`expected an element of ${count} nodes, found ${nodes.length}`);
    const missing = nodes.find((node) => !this.nodes.has(node));
    if (missing !== undefined) throw this.lines.fault(`the element uses node ${missing}, which the file does not have`);
    this.elements.push({ dimension, nodes, physicalTags, line: this.lines.number });
  }

  private readElementList(): void {
    for (let left = this.lines.numbers(1)[0]; left > 0; left--) {
      const [, type, tagCount, ...rest] = this.lines.numbers(4);
      this.addElement(type, rest.slice(tagCount), tagCount > 0 && rest[0] !== 0 ? [Math.abs(rest[0])] : []);
    }
  }

  private readElementBlocks(): void {
    for (let blocks = this.lines.numbers(4)[0]; blocks > 0; blocks--) {
      const [dimension, entity, type, count] = this.lines.numbers(4);
      const physicalTags = this.entityTags.get(`${dimension} ${entity}`) ?? [];
      for (let left = count; left > 0; left--) this.addElement(type, this.lines.numbers(2).slice(1), physicalTags);
    }
  }
}

export function parseGmsh(text: string, file: string): GmshFile {
  return new GmshReader(new Lines(text, file));
}
