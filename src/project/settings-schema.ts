import { z } from 'zod';

/** The newest format of tsqdoc.json that this tsqdoc reads. */
export const settingsVersion = 1;

const text = z.string().min(1);
const texts = z.array(text);
const address = text.regex(/^(?:https?:\/\/|[^:]*$)/, 'expected an http or https address, or a relative one');

/** tsqdoc.schema.json is generated from this; `npx vitest run test/project -u` writes it anew. */
export const settingsSchema = z
  .strictObject({
    $schema: z.string().describe('Where editors find this schema.'),
    version: z.literal(settingsVersion).describe('The version of this format.'),
    title: text.describe("The site's title."),
    order: texts.describe('The chapters that come first, in order: paths of guides or files, or logical names.'),
    guides: texts.describe('Markdown pages: paths, folders or patterns.'),
    exclude: texts.describe('Paths, folders or patterns that are left out of the project.'),
    externals: z
      .array(z.strictObject({ url: address, prefix: text, inventory: text.optional() }))
      .describe(
        "Other libraries: names that start with prefix link to the pages under url. inventory is a saved copy of that site's.",
      ),
    withDependencies: z
      .boolean()
      .describe('Adds the interface pages of the installed libraries that the project needs.'),
    sourceUrl: address.describe(
      "The sources on the project's forge: a base URL, or a template with {path} and {line}.",
    ),
    theme: text.describe("A built-in theme's name, or a folder."),
    colors: z.strictObject({ light: text, dark: text }).partial().describe('The shiki themes that colour code.'),
    prose: z.enum(['coqdoc', 'markdown']).describe('The markup of (** ... *) comments.'),
    literate: z
      .enum(['markdown', 'rst'])
      .describe("The markup of (*| ... |*) comments. By default, each file's text tells."),
    coqbin: text.describe('The folder that holds rocq or coqc.'),
  })
  .partial()
  .meta({ title: 'tsqdoc.json' });

export type Settings = z.infer<typeof settingsSchema>;
