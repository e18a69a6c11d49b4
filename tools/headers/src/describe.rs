//! Turns headers into one line for each constant, type, struct and function, as the compiler sees them.
//!
//! Typedefs are resolved and parameter names dropped, so two headers that mean the same give the same lines.

use std::collections::HashMap;

use quote::ToTokens;
use syn::{Field, FnArg, ForeignItem, GenericArgument, Item, PathArguments, ReturnType, Type};

use crate::Result;

pub fn facts(headers: &[String]) -> Result<Vec<String>> {
    let bindings = bindgen::builder()
        .headers(headers)
        .allowlist_file(r"(.*/)?(ferro)?tiff\w*\.h")
        .allowlist_recursively(false)
        .prepend_enum_name(false)
        .layout_tests(false)
        .generate_comments(false)
        .formatter(bindgen::Formatter::None)
        .generate()?;
    let file = syn::parse_file(&bindings.to_string())?;
    let types = Types::of(&file.items);
    Ok(file.items.iter().flat_map(|item| types.facts_of(item)).collect())
}

/// The definitions that stand in for a name. A union's name is among them because libtiff's has none.
struct Types<'a>(HashMap<String, &'a Item>);

impl<'a> Types<'a> {
    fn of(items: &'a [Item]) -> Self {
        let named = |item: &'a Item| match item {
            Item::Type(alias) => Some((alias.ident.to_string(), item)),
            Item::Union(union) => Some((union.ident.to_string(), item)),
            _ => None,
        };
        Self(items.iter().filter_map(named).collect())
    }

    fn facts_of(&self, item: &Item) -> Vec<String> {
        match item {
            Item::Const(constant) => vec![format!("constant {} {}", constant.ident, text(&constant.expr))],
            Item::Type(alias) => vec![format!("type {} {}", alias.ident, self.spell(&alias.ty))],
            Item::Struct(definition) => {
                let layout: String =
                    definition.attrs.iter().filter(|it| it.path().is_ident("repr")).map(text).collect();
                vec![format!("struct {} {layout} {}", definition.ident, self.members(&definition.fields))]
            }
            Item::ForeignMod(block) => block.items.iter().filter_map(|item| self.function(item)).collect(),
            _ => Vec::new(),
        }
    }

    fn function(&self, item: &ForeignItem) -> Option<String> {
        let ForeignItem::Fn(function) = item else { return None };
        let signature = &function.sig;
        let inputs = signature.inputs.iter().filter_map(|input| match input {
            FnArg::Typed(input) => Some(&*input.ty),
            FnArg::Receiver(_) => None,
        });
        let call = self.call(inputs, signature.variadic.is_some(), &signature.output);
        Some(format!("function {} {call}", signature.ident))
    }

    fn call<'b>(&self, inputs: impl Iterator<Item = &'b Type>, variadic: bool, output: &ReturnType) -> String {
        let inputs: Vec<String> = inputs.map(|input| self.spell(input)).chain(variadic.then(|| "...".into())).collect();
        match output {
            ReturnType::Default => format!("({})", inputs.join(", ")),
            ReturnType::Type(_, output) => format!("({}) -> {}", inputs.join(", "), self.spell(output)),
        }
    }

    fn members<'b>(&self, fields: impl IntoIterator<Item = &'b Field>) -> String {
        let member = |field: &Field| format!("{}: {}", text(&field.ident), self.spell(&field.ty));
        format!("{{{}}}", fields.into_iter().map(member).collect::<Vec<_>>().join(", "))
    }

    fn spell(&self, written: &Type) -> String {
        match written {
            // On x86-64 a `va_list` parameter decays to this pointer.
            Type::Ptr(pointer) if text(&pointer.elem) == "__va_list_tag" => "va_list".into(),
            Type::Ptr(pointer) if pointer.const_token.is_some() => format!("*const {}", self.spell(&pointer.elem)),
            Type::Ptr(pointer) => format!("*{}", self.spell(&pointer.elem)),
            Type::Array(array) => format!("[{}; {}]", self.spell(&array.elem), text(&array.len).replace("usize", "")),
            Type::BareFn(function) => {
                let inputs = function.inputs.iter().map(|input| &input.ty);
                format!("fn{}", self.call(inputs, function.variadic.is_some(), &function.output))
            }
            Type::Path(path) => {
                let last = path.path.segments.last().expect("a path has a segment");
                // bindgen wraps each function pointer in an `Option`.
                if let PathArguments::AngleBracketed(list) = &last.arguments
                    && let Some(GenericArgument::Type(inner)) = list.args.first()
                {
                    return self.spell(inner);
                }
                self.spell_name(&last.ident.to_string())
            }
            other => text(other),
        }
    }

    fn spell_name(&self, name: &str) -> String {
        match (self.0.get(name), name) {
            (Some(Item::Type(alias)), _) => self.spell(&alias.ty),
            (Some(Item::Union(union)), _) => format!("union {}", self.members(&union.fields.named)),
            (_, "c_uchar") => "u8".into(),
            (_, "c_short") => "i16".into(),
            (_, "c_ushort") => "u16".into(),
            (_, "c_int") => "i32".into(),
            (_, "c_uint") => "u32".into(),
            _ => name.trim_start_matches("c_").into(),
        }
    }
}

fn text(tokens: &impl ToTokens) -> String {
    tokens.to_token_stream().to_string().replace(' ', "")
}
