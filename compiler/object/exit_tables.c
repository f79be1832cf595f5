/* The tables by which the data entry driver finds exit code, and learns which INSERTs to redo. */
#include "compiler/object/plan.h"

typedef void FieldVisitor(ObjectProgram *object, const FieldPlan *plan);

static void each_field(ObjectProgram *object, FieldVisitor *visit)
{
    for (guint s = 0; s < object->screens->len; s++) {
        const GArray *fields = ((const RecordPlan *)object->screens->pdata[s])->fields;
        for (guint i = 0; i < fields->len; i++)
            visit(object, &g_array_index(fields, FieldPlan, i));
    }
}

static void put_forward(ObjectProgram *object, const FieldPlan *plan)
{
    put_address(&object->code, plan->forward);
}

static void put_backward(ObjectProgram *object, const FieldPlan *plan)
{
    put_address(&object->code, plan->backward);
}

static void put_fill(ObjectProgram *object, const FieldPlan *plan)
{
    put_address(&object->code, plan->fill);
}

/* A table counts as a literal, so of an entry only the index is listed. */
static void put_operands(ObjectProgram *object, const FieldPlan *plan)
{
    Assembler *code = &object->code;
    const Action *insert = field_action(plan->field, ACTION_INSERT);
    for (guint i = 0; insert && i < insert->expression->len; i++) {
        const Operand *operand = &g_array_index(insert->expression, Term, i).operand;
        const Symbol *name =
            operand->kind == OPERAND_FIELD ? operand->symbol : operand->index_field;
        if (!name)
            continue;
        begin_origin(code, ORIGIN_STORAGE, operand->span);
        gsize entry = reserve(code, OPERAND_SIZE, 0);
        set_word(code, entry + OPERAND_ADDRESS, name->address);
        set_word(code, entry + OPERAND_LENGTH, name->length);
        set_word(code, entry + OPERAND_USER, plan->entry);
    }
}

static void put_history(ObjectProgram *object, const FieldPlan *plan)
{
    if (!plan->history.label)
        return;
    begin_origin(&object->code, ORIGIN_STORAGE, field_action(plan->field, ACTION_SEQ)->span);
    place(&object->code, plan->history);
    reserve(&object->code, 1 + SEQUENCE_DEPTH * plan->field->length, 0);
}

void lay_down_exit_tables(ObjectProgram *object)
{
    Assembler *code = &object->code;
    begin_area(code, AREA_EXIT_TABLE, "forward");
    each_field(object, put_forward);
    begin_area(code, AREA_EXIT_TABLE, "backward");
    each_field(object, put_backward);
    begin_area(code, AREA_EXIT_TABLE, "fill");
    each_field(object, put_fill);

    begin_area(code, AREA_OPERAND_TABLE, NULL);
    if (object->program->job.transaction_file)
        each_field(object, put_operands);
    end_origin(code);
    put_word(code, 0);

    begin_area(code, AREA_SEQUENCE, NULL);
    each_field(object, put_history);
}
