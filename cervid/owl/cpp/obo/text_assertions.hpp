// Annotation assertions whose value is a string. They make up most of a file, and each costs three cache misses
// in the term table, so they are added in batches whose misses overlap.
#pragma once
#include "names.hpp"
#include "output.hpp"

namespace owl::obo {

class TextAssertions {
  public:
    explicit TextAssertions(Output& out)
        : out_(out), terms_(out.terms), string_type_(terms_.leaf(Kind::Datatype, Names::vocabulary("xsd:string"))) {}

    void add(Term property, Term subject, string_view text) {
        terms_.prefetch(Kind::Text, text.data(), text.size());
        texts_ += text;
        batch_.push_back({{property, subject, kNoTerm}, texts_.size(), out_.line});
        if (batch_.size() == kBatchSize) flush();
    }

    void flush() {
        size_t start = 0;
        for (auto& [parts, text_end, line] : batch_) {
            parts[2] = terms_.leaf(Kind::Text, string_view(texts_).substr(start, text_end - start));
            const Term literal[] = {parts[2], string_type_};
            terms_.prefetch(Kind::Literal, literal, sizeof literal);
            start = text_end;
        }
        for (auto& [parts, text_end, line] : batch_) {
            parts[2] = terms_.make_of(Kind::Literal, parts[2], string_type_);
            terms_.prefetch(Kind::AnnotationAssertion, parts, sizeof parts);
        }
        for (auto& [parts, text_end, line] : batch_) out_.add_at(line, terms_.make(Kind::AnnotationAssertion, parts, 3));
        batch_.clear(), texts_.clear();
    }

  private:
    static constexpr size_t kBatchSize = 64;

    struct Pending {
        Term parts[3];  // the property, the subject, and the value as far as it has been built
        size_t text_end;
        int32_t line;
    };

    Output& out_;
    TermTable& terms_;
    Term string_type_;
    std::vector<Pending> batch_;
    std::string texts_;
};

}  // namespace owl::obo
